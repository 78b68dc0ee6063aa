"""The pickers of problem and technique, and how both travel in a link."""
