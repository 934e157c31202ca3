"""The engines that align a transcript with a genome, across its introns."""
