"""The report's content, built once as plain blocks that the PDF and Word writers both set."""
