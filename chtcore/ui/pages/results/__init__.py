"""Each view of the Results page has a file. The views' names are part of saved links."""
