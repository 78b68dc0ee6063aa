"""The cabin, which the teaching pages share: its designs, its map and its plane."""
