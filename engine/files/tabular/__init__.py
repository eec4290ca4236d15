"""Reads tables as offices save them: delimited text, aligned text and workbooks."""
