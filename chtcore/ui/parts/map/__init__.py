"""A problem in two variables: its regions, a population and handles."""
