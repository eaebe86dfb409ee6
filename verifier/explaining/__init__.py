"""What a lesson shows of one verification. Start at study.py."""
