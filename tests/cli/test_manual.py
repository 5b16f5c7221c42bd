"""Plays a planner at the prompt of `kiln plant --manual`, through a real terminal."""

import os
import pty
import re
import select
import subprocess

from commands import DATA, HANG_SECONDS, kiln, read_json

PLANT = DATA / "plant.json"
END_OF_INPUT = "\x04"


class Terminal:
    def __init__(self, *arguments):
        self.line, far_end = pty.openpty()
        command = ["kiln", "plant", PLANT, "--manual", "--time-limit=0", *arguments]
        self.process = subprocess.Popen(command, stdin=far_end, stdout=far_end, stderr=far_end)
        os.close(far_end)
        self.greeting = self.read()

    def read(self):
        """Up to the next prompt, or the end."""
        text = b""
        while not text.endswith(b"kiln> "):
            assert select.select([self.line], [], [], HANG_SECONDS)[0], text
            try:
                text += os.read(self.line, 4096)
            except OSError:
                break
        return text.decode()

    def say(self, text):
        os.write(self.line, (text if text == END_OF_INPUT else f"{text}\n").encode())
        return self.read()


def state(text):
    return text[text.rindex("Decisions:") :]


def test_suggestions_can_be_taken_reversed_and_undone():
    terminal = Terminal("--pair", "demand")
    assert "Bottleneck: " in terminal.greeting
    assert "Decisions: 0." in terminal.greeting
    assert "nothing to undo" in terminal.say("undo")
    first, second = re.search(
        r"Suggested: (\[\d+\] .+?) before (\[\d+\] .+?),", terminal.greeting
    ).groups()
    assert f"Decided: {first} before {second}" in terminal.say("")
    assert state(terminal.say("u")) == state(terminal.greeting)
    assert f"Decided: {second} before {first}" in terminal.say("reverse")
    names = " ".join(batch.partition(" ")[2] for batch in (first, second))
    assert "no plan has L_max" in terminal.say(f"pick {names}")
    assert "dead end" in terminal.say("accept")
    assert "not saved" in terminal.say("quit")
    terminal.say("quit")
    assert terminal.process.wait() == 1


def test_decisions_are_kept_to_saved_and_replayed():
    terminal = Terminal("--pair", "demand", "-o", "manual.json")
    assert "one unit" in terminal.say("pick Premix#1 Cook#1")
    assert "two batches" in terminal.say("pick 1 99999")
    assert "save FILE" in terminal.say("what?")
    assert "Fill enamel#3 takes 4, within" in terminal.say("windows")
    assert terminal.say("list").count("the reverse") == 10
    terminal.say("pick Fill varnish#1 Fill enamel#1")
    before_saving = terminal.say("accept")
    assert "cannot write" in terminal.say("save /no/such/folder/d.json")
    assert "Saved" in terminal.say("save my decisions.json")
    assert "status       " in terminal.say("auto")
    assert terminal.process.wait() == 0
    start = {
        (one["task"], one["batch"]): one["start"] for one in read_json("manual.json")["batches"]
    }
    assert start["Fill varnish", 1] < start["Fill enamel", 1]

    again = Terminal("--pair", "demand", "--decisions", "my decisions.json")
    assert state(again.greeting) == state(before_saving)
    again.say("quit")
    assert again.process.wait() == 1


def test_accepting_every_suggestion_ends_with_a_plan():
    terminal = Terminal("--target", "30", "-o", "accepted.json")
    text = terminal.greeting
    while "Nothing clashes" not in text:
        text = terminal.say("accept")
        if "no plan has" in text:
            terminal.say("undo")
            text = terminal.say("reverse")
        assert "dead end" not in text
    assert "status       " in terminal.say(END_OF_INPUT)
    assert terminal.process.wait() == 0
    assert kiln("check --json", PLANT, "accepted.json").json["lmax"] <= 30
