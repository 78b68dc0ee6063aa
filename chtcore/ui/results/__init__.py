"""The views of the Results page, one a file. Their names are part of saved links."""
