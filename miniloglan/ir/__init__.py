"""The lowered code: its forms, record layouts and primitives; its checker, its listing, and liveness."""
