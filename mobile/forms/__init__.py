"""Forms, made from the descriptions of the case file's keys."""
