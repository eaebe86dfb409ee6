"""Bytes in, validated values out."""
