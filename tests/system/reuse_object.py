"""A compiler launcher for builds of copies of this project. It spares them what the checkout has compiled already.

    reuse_object.py CHECKOUT BUILD COMPILER ARGUMENT...

It copies BUILD's object file only if the command is the same, but for folders and -Werror, and every file of the
project that the preprocessor reads is the same, and older than that object. Otherwise it runs the compiler.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

WITH_FILE = ("-o", "-c", "-MT", "-MF")


def value_of(flag, command):
    return command[command.index(flag) + 1]


def flags_of(command):
    return [word for before, word in zip(["", *command], command) if before not in WITH_FILE and word not in WITH_FILE]


def reusable_object(checkout, build, command):
    copy_build, found, name = os.path.abspath(value_of("-o", command)).rpartition("/src/CMakeFiles/")
    copy = next((word[2:].removesuffix("/include") for word in command if re.fullmatch("-I.*/include", word)), None)
    ours = Path(build + found + name)
    if not (found and copy and ours.is_file()):
        return None

    def in_checkout(text):
        folders = f"({re.escape(copy_build)})|{re.escape(copy)}"
        return re.sub(folders, lambda match: build if match[1] else checkout, text)

    def essence(words):
        return sorted(in_checkout(word) if word.startswith("-I") and words is command else word
                      for word in flags_of(words) if word not in ("-Werror", "-MD"))

    entries = json.loads(Path(build, "compile_commands.json").read_text())
    our_command = next((shlex.split(entry["command"]) for entry in entries if f"{name} " in entry["command"]), [])
    if essence(our_command) != essence(command):
        return None

    rule = Path(value_of("-MF", command))
    scan = [word for word in flags_of(command) if word != "-MD"]
    subprocess.run([*scan, "-MM", "-MT", value_of("-MT", command), "-MF", rule, value_of("-c", command)], check=True)
    for path in shlex.split(rule.read_text().replace("\\\n", " "))[1:]:
        original = Path(in_checkout(os.path.abspath(path)))
        if not original.is_file() or original.stat().st_mtime > ours.stat().st_mtime:
            return None
        if original.read_text() != in_checkout(Path(path).read_text()):
            return None
    return ours


def main(checkout, build, *words):
    command = list(words)
    if found := "-MF" in command and reusable_object(checkout, build, command):
        shutil.copyfile(found, value_of("-o", command))
    else:
        os.execvp(command[0], command)


if __name__ == "__main__":
    main(*sys.argv[1:])
