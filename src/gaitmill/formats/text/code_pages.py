"""Which Windows code page a text is in, going by the languages that could have written it.

General detectors need far more text than a sheet's two or three words: charset-normalizer takes
Turkish `sağlıklı` for Central European, and Hebrew `ביקורת` for Chinese.
"""

import re
from contextlib import suppress

WESTERN = "cp1252"
_SAMPLE_WORDS = 2000
_LEAST_FOREIGN_SHARE = 0.6  # Accents are a few of a word's letters; another script is nearly all.
_TRAIL_BYTES = bytes(b if b >= 0x40 and b != 0x7C else 32 for b in range(256))
_FOREIGN_LETTER = re.compile(r"[^\x00-\x7f]")
# These stand beside numbers and units in any language.
_SIGNS = re.compile(r"[°±µ§€–—…‘’‚“”„«»×·\xa0]|(?<![^\W\d_]{2})[²³¹ºª½¼¾](?![^\W\d_])")

# Each language's letters beyond ASCII. Where several fit, the first is taken.
_LATIN = (
    (WESTERN, "äöüßé"),  # German
    (WESTERN, "àâæçéèêëîïôœùûü"),  # French, Dutch
    (WESTERN, "áéíñóúü¿¡"),  # Spanish
    (WESTERN, "àèéìíòóùúçï"),  # Italian, Catalan
    (WESTERN, "áâãàçéêíóôõú"),  # Portuguese
    (WESTERN, "åäöæøé"),  # Nordic
    ("cp1250", "ąćęłńóśźż"),  # Polish
    ("cp1254", "çğıöşüâîûİ"),  # Turkish
    ("cp1250", "áčďéěíňóřšťúůýžäĺľôŕ"),  # Czech, Slovak
    ("cp1250", "áéíóöőúüű"),  # Hungarian
    ("cp1250", "čćđšž"),  # Croatian, Slovene
    ("cp1250", "ăâîşţ"),  # Romanian
    (WESTERN, "áðéíóúýþæö"),  # Icelandic
    ("cp1257", "ąčęėįšųūžāēģīķļņõäöü"),  # Baltic
)
# A script's commoner half of letters, which makes up most of any text in it.
_ALPHABETS = {
    "cp1251": "оеаинтсрвлкмдп",
    "cp1255": "יוהלרתמאבשנקע",
    "cp1253": "αοιετσνηυρπκάέ",
    "cp1256": "اليمونرتبةعد",
}
_HEBREW_FINAL_INSIDE = re.compile("[ךםןףץ]\\w")
# The lead bytes of a script's everyday characters.
_DOUBLE_BYTE = {
    "cp932": (range(0x81, 0x84), range(0x88, 0x99)),
    "cp949": (range(0xB0, 0xC9),),
    "gbk": (range(0xB0, 0xD8),),
    "cp950": (range(0xA4, 0xC7),),
}
# So that two bytes of a rare kind count for as much as two common letters of an alphabet.
_EVERYDAY_WEIGHT = 0.7


def code_pages(data: bytes) -> list[str]:
    """Those that give different texts which some language could have written, likeliest first."""
    words = dict.fromkeys(w for w in data.translate(_TRAIL_BYTES).split() if not w.isascii())
    sample = b" ".join(list(words)[:_SAMPLE_WORDS])
    texts = {}
    for page in {*dict(_LATIN), *_ALPHABETS, *_DOUBLE_BYTE}:
        with suppress(UnicodeDecodeError):
            texts[page] = _SIGNS.sub("", sample.decode(page))
    latin = [page for page, letters in _LATIN if page in texts and _fits(texts[page], letters)]
    scores = {page: _score(page, text) for page, text in sorted(texts.items())}
    others = sorted((page for page in scores if scores[page]), key=lambda page: -scores[page])
    western = _SIGNS.sub("", sample.decode(WESTERN, errors="replace"))
    n_foreign = len(_FOREIGN_LETTER.findall(western))
    is_latin = n_foreign < 2 or n_foreign < _LEAST_FOREIGN_SHARE * len(western.replace(" ", ""))
    # Names from several countries fit no one language.
    ordered = (latin if is_latin else others or latin) or [WESTERN, "cp1250"]
    by_text = {texts.get(page): page for page in reversed(ordered)}
    return [page for page in dict.fromkeys(ordered) if page in by_text.values()]


def _fits(text: str, letters: str) -> bool:
    return set(_FOREIGN_LETTER.findall(text)) <= {*letters, *letters.upper()}


def _score(page: str, text: str) -> float:
    """The share of its characters that are common in the code page's script."""
    foreign = _FOREIGN_LETTER.findall(text)
    if not foreign or (page == "cp1255" and _HEBREW_FINAL_INSIDE.search(text)):
        return 0.0
    if page in _DOUBLE_BYTE:
        coded = [character.encode(page) for character in foreign]
        n = sum(len(c) == 2 and any(c[0] in lead for lead in _DOUBLE_BYTE[page]) for c in coded)
        return _EVERYDAY_WEIGHT * n / len(foreign)
    if page not in _ALPHABETS or not all(map(str.isalpha, foreign)):
        return 0.0
    is_cased_oddly = any(w[1:] != w[1:].lower() and not w.isupper() for w in text.split())
    share = sum(letter.lower() in _ALPHABETS[page] for letter in foreign) / len(foreign)
    return share / 2 if is_cased_oddly else share
