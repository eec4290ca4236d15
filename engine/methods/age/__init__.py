"""Methods that follow each cohort through the catch at age."""
