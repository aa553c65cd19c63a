import pytest

from gaitmill.formats.text.decoding import decode_guessing

GROUPS = [
    ("niedowład,kontrola", "cp1250"),
    ("zdravý,mrtvice,chůze", "cp1250"),
    ("sağlıklı,inme", "cp1254"),
    ("ביקורת,שבץ", "cp1255"),
    ("健常,脳卒中", "cp932"),
    ("パーキンソン病,コントロール", "cp932"),
    ("контроль,инсульт", "cp1251"),
    ("υγιής,εγκεφαλικό", "cp1253"),
    ("سليم,جلطة", "cp1256"),
    ("健康,脑卒中,对照", "gbk"),
    ("健康,腦中風,對照", "cp950"),
    ("정상,뇌졸중", "cp949"),
]


@pytest.mark.parametrize(("groups", "code_page"), GROUPS)
def test_two_words_tell_the_code_page(groups, code_page):
    text = f"subject,group\nP1,{groups}\n"
    assert decode_guessing(text.encode(code_page)) == (text, code_page)


@pytest.mark.parametrize(
    "words",
    ["Größe Hémiplégie", "Genève, 5°", "m/s² µV °/s", "Müller,José,Françoise,Åsa", "età,sì"],
)
def test_western_text_stays_western(words):
    assert decode_guessing(words.encode("cp1252"))[0] == words


def test_what_reads_the_same_in_every_likely_code_page_is_no_guess():
    assert decode_guessing("Größe".encode("cp1252")) == ("Größe", None)
    assert decode_guessing("niedowład".encode()) == ("niedowład", None)


def test_hungarian_that_might_be_portuguese_is_called_a_guess():
    assert decode_guessing("egészséges,idős".encode("cp1250"))[1] == "cp1252"
