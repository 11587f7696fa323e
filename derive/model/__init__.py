"""Quantities, laws and topics, and the reading of values, units and relations."""
