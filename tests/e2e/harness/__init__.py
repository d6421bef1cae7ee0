"""What the end-to-end tests are built from. It shares no code with the program, and sees it from outside.
conftest.py makes fixtures of these parts."""
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
