"""The Plane page offers every setting of the criterion."""
