"""Warns where a right optimum would lead to a wrong conclusion."""
