"""Engines that find every site of some patterns within k mismatches or edits."""
