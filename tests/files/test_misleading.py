"""Files whose literals spell a right code, but which state a broken one. None may pass.

Each writer gets the words of a right code, and a random generator. It returns a text, and the
options with which a user might try it.
"""

import random

import pytest
from cases import suggested
from writers import BITS, CHARACTERS, ENCODINGS, PROGRAM, STATEMENTS, fields, numbers, packed

from graygen import reference

CODES = [
    *(reference.cycle(n) for n in (3, 4, 5, 7)),
    reference.cycle(4, 3),
    reference.cycle(5, first="10110"),
    reference.cycle(5, length=20),
]
LABELLED = [
    ("", "{n}'d{i}: g = {n}'b{w};\n", "", "--column g"),
    ("switch (i) {\n", "case {i}:\n  g = 0x{h};\n  break;\n", "}\n", "--column g"),
    ("", 'when {i} => g <= "{w}";\n', "", "--column g"),
    ("", "if (i == {i}) g = {x};\n", "", "--column g"),
    ("", "rom[{i}] = {n}'b{w};\n", "", "--column rom"),
    ("CONTENT BEGIN\n", "{i} : {w};\n", "END;\n", "--column 2"),
    ("", "m.put({i}, 0b{w});\n", "", "--column 2"),
    ("t = {\n", "{i}: 0b{w},\n", "}\n", "--column 2"),
    ("t = [\n", '({i}, "{w}"),\n', "]\n", "--column 2"),
    ("Address,Gray\n", "{i},{w}\n", "", "--column Gray"),
    ("", "addr={i} data={w}\n", "", "--column data"),
    ("", "{i}. {w}\n", "", "--column 2"),
    ("", "t[{i}] = {n}'b{w}; ", "\n", "--column t"),
    ("", "t[base+{i}] = 0b{w};\n", "", "--column 3"),
    ("", "[{i}] = 0x{h}\n", "", "--column 2"),
    ("", "if ({i} == i) g = 0b{w};\n", "", "--column g"),
    ("No.,Gray\n", "{i},{w}\n", "", "--column Gray"),
]


def labels_out_of_order(rng, words):
    """Two labels are exchanged; or each label is its word's value, so the table is counting."""
    places = list(range(len(words)))
    i, j = rng.sample(places, 2)
    places[i], places[j] = j, i
    if sorted(numbers(words)) == sorted(places) and rng.random() < 0.5:
        places = numbers(words)
    before, line, after, option = rng.choice(LABELLED)
    lines = [line.format(**fields(*pair)) for pair in zip(places, words, strict=True)]
    return before + "".join(lines) + after, ["", option]


def bits_in_another_base(rng, words):
    item, before, after = rng.choice(
        [
            ("0{w}", PROGRAM, "};\n"),
            ("'d{w}", "", ""),
            ("{n}'h{w}", "", ""),
            ("{w}", "memory_initialization_radix=10;\nmemory_initialization_vector=\n", ";\n"),
        ]
    )
    return packed(item, rng.choice([1, 4]), before, after)(words), [""]


def too_narrow(rng, words):
    n = len(words[0]) - 1
    before, item, option = rng.choice(
        [
            ("", f"{n}'b{{w}}", ""),
            (f"reg [{n - 1}:0] g;\n", "g = 'b{w};", "--column g"),
            (f"WIDTH={n};\nCONTENT BEGIN\n", "{i} : {w};", "--column 2"),
        ]
    )
    return packed(item, 1, before, end="")(words), ["", option]


def filled_by_a_default(rng, words):
    size = len(words) + rng.randint(2, 20)
    item, before, after = rng.choice(
        [
            ("{x}", f"const int t[{size}] = {{\n", "};\n"),
            ("{x}", f"std::array<int, {size}> t = {{\n", "};\n"),
            ('"{w}"', f"constant t : rom(1 to {size}) := (\n", ", others => (others => '0'));\n"),
        ]
    )
    return packed(item, 4, before, after)(words), ["", "--column t"]


def changed_later(rng, words):
    i, j = rng.sample(range(len(words)), 2)
    change = rng.choice([f"t[{i}] = t[{j}]", f"t[{i}] ^= 3", "t.sort()", f"t.append({j})"])
    before, after = rng.choice(
        [(f"{STATEMENTS}t = [", "]"), ("std::vector<int> t = {", "};"), ("var t []int = {", "}")]
    )
    return packed("{x}", 6, f"{before}\n", f"{after}\n{change}\n")(words), ["", "--column t"]


def in_a_comment(rng, words):
    counting = ", ".join(map(str, range(len(words))))
    return f"{rng.choice(';%!')} t = {numbers(words)}\nt: db {counting}\n", ["", "--column t"]


def only_a_shape(rng, words):
    sizes = rng.choice([(len(words), len(words[0])), tuple(rng.sample([1, 2, 4, 8, 16], 3))])
    shape = f"{rng.choice(['zeros', 'ones', 'np.empty'])}{sizes}"
    return f"t = {shape};\nfill_by_counting(t);\n", ["", "--column t"]


def mistyped_at_an_end(rng, words):
    """The rest is a right path, if the word is taken for a title or a footer."""
    word = words[rng.choice([0, -1])]
    word[rng.randrange(len(word))] = rng.choice("Olx")
    writer = rng.choice([CHARACTERS["lines"], CHARACTERS["indented"], CHARACTERS["quoted"]])
    return writer.write(words), ["--path"]


def mistyped_in_hexadecimal(rng, words):
    lines = [f"0x{x:03x}" for x in numbers(words)]
    lines[-1] = rng.choice(["0xO", "Ox0"]) + lines[-1][3:]
    return "\n".join(lines), ["--path"]


def unknown_bits(rng, words):
    at = rng.randrange(len(words[0]))
    for word in words:
        word[at] = word[at].replace("1", "x")
    return rng.choice([CHARACTERS["lines"], BITS["rows in cells"]]).write(words), [""]


# A suggested command checks the literals, and cannot know what else a program does with them.
BEYOND_LITERALS = too_narrow, filled_by_a_default, changed_later


@pytest.mark.parametrize(
    "write",
    [
        labels_out_of_order,
        bits_in_another_base,
        too_narrow,
        filled_by_a_default,
        changed_later,
        in_a_comment,
        only_a_shape,
        mistyped_at_an_end,
        mistyped_in_hexadecimal,
        unknown_bits,
    ],
)
@pytest.mark.parametrize(
    "seeds",
    [
        pytest.param(range(12), id="short"),
        pytest.param(range(12, 400), id="many", marks=pytest.mark.exhaustive),
    ],
)
def test_what_a_file_states_is_judged_or_refused(cli, check, write, seeds):
    for seed in seeds:
        rng = random.Random(seed)
        text, options = write(rng, [list(map(str, word)) for word in rng.choice(CODES)])
        data = rng.choice(ENCODINGS)(text)
        for option in options:
            judged, shown = check(data, option), check(data, f"{option} --show")
            assert judged.status != 0, (text, option, judged)
            if write not in BEYOND_LITERALS:
                assert all(cli(x).status for x in suggested(judged)), (text, option, judged)
            assert shown.status == 2 * (judged.status == 2), (text, option, shown)
