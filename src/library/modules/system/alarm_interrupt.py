"""Where Sage keeps the exception that `alarm` raises."""

from cysignals.alarm import AlarmInterrupt

__all__ = ["AlarmInterrupt"]
