"""What runs lowered code: a machine in Python, and native code by way of C."""
