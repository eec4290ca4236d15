"""All the stocks of an office: a folder of projects."""
