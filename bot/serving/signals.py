"""Hearing SIGTERM and Ctrl-C."""

import os
import signal
import socket
import threading
import time


def on_a_signal(exit_after: float) -> threading.Event:
    """Set by the first signal, which also limits the drain. Heroku's repeats change nothing.

    Python runs a handler only when the main thread next wakes, which is never if another thread
    took the signal. The wakeup socket is written to at once, by whichever thread did.
    """
    signalled = threading.Event()
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.fileno(), warn_on_full_buffer=False)
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda _number, _frame: None)

    def listen() -> None:
        with reader, writer:
            reader.recv(1)
            signalled.set()
            time.sleep(exit_after)
            os._exit(1)

    threading.Thread(target=listen, name="signals", daemon=True).start()
    return signalled
