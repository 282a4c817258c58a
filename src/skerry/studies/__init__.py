"""One folder for each kind of study. Its `plan.KIND` is all that the rest of Skerry sees."""
