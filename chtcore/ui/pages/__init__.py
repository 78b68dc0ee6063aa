"""One folder for each script in pages/, with only what is that page's own."""
