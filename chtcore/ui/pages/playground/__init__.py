"""The playground: a problem that is drawn, a technique that is shaped, and twenty runs of both."""
