"""The Run page shows optimisers at work, down to a single duel."""
