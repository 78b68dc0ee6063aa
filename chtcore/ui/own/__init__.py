"""The parts of the Your problem page: the form, and the answer."""
