"""Several pages share these pieces: the plane, the map, the run player and the problem picker."""
