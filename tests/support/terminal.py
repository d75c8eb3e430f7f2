"""Runs a command on a terminal, closes that once a file exists, and prints how the command ended.

Usage: terminal.py FILE COMMAND...
The command leads its session, so the hang-up reaches it. The file `closed` is made afterwards.
"""
import os, pty, select, sys

awaited, *command = sys.argv[1:]
pid, terminal = pty.fork()
if pid == 0:
    os.execvp(command[0], command)
with open('pid', 'w') as file:
    file.write(str(pid))
while not os.path.exists(awaited):
    if os.waitpid(pid, os.WNOHANG)[0]:
        sys.exit('The command ended too soon.')
    try:
        if select.select([terminal], [], [], 0.02)[0]:
            os.read(terminal, 1 << 16)
    except OSError:
        pass  # Under nohup nothing holds the other end.
os.close(terminal)
open('closed', 'w').close()
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
