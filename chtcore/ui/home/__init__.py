"""The home page opens on two designs of a cabin."""
