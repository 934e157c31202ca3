"""The parts that text for people is made of."""
