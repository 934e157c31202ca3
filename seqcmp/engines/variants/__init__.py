"""The engines that align a sample with its reference."""
