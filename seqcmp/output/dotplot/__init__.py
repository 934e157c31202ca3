"""The fields, text and figures of dot plots."""
