"""Plays a planner at the prompt of `kiln plant --manual`, through a real terminal."""

import json
import os
import pty
import re
import select
import sys
from pathlib import Path


class Terminal:
    def __init__(self, *arguments):
        self.pid, self.line = pty.fork()
        if self.pid == 0:
            os.execvp("kiln", ["kiln", "plant", sys.argv[1], "--manual", *arguments])
        self.greeting = self.read()

    def read(self):
        """Up to the next prompt, or the end."""
        text = b""
        while not text.endswith(b"kiln> "):
            assert select.select([self.line], [], [], 120)[0], text
            try:
                piece = os.read(self.line, 4096)
            except OSError:
                break
            text += piece
        return text.decode()

    def say(self, text):
        os.write(self.line, text.encode() if text == "\x04" else f"{text}\n".encode())
        return self.read()

    def exit_code(self):
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def suggestion(text):
    return re.search(r"Suggested: \[(\d+)\] (.+?) before \[(\d+)\] (.+?),", text).groups()


def state(text):
    return text[text.rindex("Decisions:") :]


first = Terminal("--pair", "demand", "-o", "manual.json")
assert "Bottleneck: " in first.greeting and "Decisions: 0." in first.greeting
assert "nothing to undo" in first.say("undo")
a, a_name, b, b_name = suggestion(first.greeting)
assert f"Decided: [{a}] {a_name} before [{b}] {b_name}" in first.say("")
assert state(first.say("undo")) == state(first.greeting)
assert f"Decided: [{b}] {b_name} before [{a}] {a_name}" in first.say("reverse")
assert "no plan has L_max" in first.say(f"pick {a_name} {b_name}")
assert "dead end" in first.say("accept")
first.say("u")
first.say("undo")
assert "one unit" in first.say("pick Premix#1 Cook#1")
assert "two batches" in first.say("pick 1 99999")
assert "save FILE" in first.say("what?")
assert "Fill enamel#3 takes 4, within" in first.say("windows")
assert first.say("list").count("the reverse") == 10
first.say("pick Fill varnish#1 Fill enamel#1")
before_saving = first.say("accept")
assert "not saved" in first.say("quit")
assert "cannot write" in first.say("save /no/such/folder/d.json")
assert "Saved" in first.say("save my decisions.json")
assert "status       " in first.say("auto") and first.exit_code() == 0
starts = {
    (b["task"], b["batch"]): b["start"]
    for b in json.loads(Path("manual.json").read_text())["batches"]
}
assert starts["Fill varnish", 1] < starts["Fill enamel", 1]

again = Terminal("--pair", "demand", "--decisions", "my decisions.json")
assert state(again.greeting) == state(before_saving)
again.say("quit")
assert again.exit_code() == 1

alone = Terminal("--target", "30", "-o", "accepted.json")
text = alone.greeting
while "Nothing clashes" not in text:
    text = alone.say("accept")
    if "no plan has" in text:
        alone.say("undo")
        text = alone.say("reverse")
    assert "dead end" not in text
assert "status       " in alone.say("\x04") and alone.exit_code() == 0
assert json.loads(Path("accepted.json").read_text())["lmax"] <= 30
print("all as expected")
