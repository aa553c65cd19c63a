"""What a channel's name suggests. Only drafts use this, and they mark it as a guess."""

import re
import unicodedata
from dataclasses import dataclass

from gaitmill.formats.raw import Channel
from gaitmill.formats.units import split_unit, standard_unit
from gaitmill.signals import Side


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SIDE_WORDS: dict[Side, frozenset[str]] = {
    "left": _words("left l lt lf li links linke gauche sx sin sinistro sinistra izq izquierdo"),
    "right": _words("right r rt rf re rechts rechte droit droite dx destro destra der derecho"),
}
_TIME = _words("time timestamp t zeit tempo temps tiempo tijd sec secs seconds ms millis stamp")
_COUNTER = _words("frame frames sample samples packet counter index")
_FLEXION = _words("flex flexion flx fe ext extension sagittal sag pitch dorsiflexion")
# In order: the first role with a word in the name takes the channel.
_ROLES = {
    "acc_ms2": _words("acc accel acceleration accelerometer a"),
    "gyro_dps": _words("gyr gyro gyroscope g"),
    "baso": _words("baso basography basographic"),
    "heel": _words("heel hee rearfoot hindfoot cal calc calcaneus ferse tallone talon hiel"),
    "meta1": _words("meta1 met1 mt1 mth1 metatarsal1"),
    "meta5": _words("meta5 met5 mt5 mth5 metatarsal5"),
    "forefoot": _words(
        "forefoot fore toe toes ball ballen meta vorfuss zehe zehen punta pointe teen"
    ),
    "knee_deg": _words("knee knie ginocchio genou rodilla"),
    "hip_deg": _words("hip hufte huefte anca hanche cadera heup"),
    "ankle_deg": _words("ankle sprunggelenk caviglia cheville tobillo enkel"),
    "contact": _words("contact total footswitch switch fsr vgrf grf force pressure load"),
}
_OTHER_QUANTITY = _words(
    "emg semg mag magnetometer quat cop moment torque power vel velocity speed effort"
    " target desired cmd free"
)
_OTHER_PLANE = _words(
    "rot rotation add adduction abd abduction varus valgus roll yaw frontal force"
)
_OTHER_PLACE = _words(
    "shank shin tibia thigh femur pelvis waist back lumbar trunk chest wrist head"
)
_KNOWN = frozenset().union(*_ROLES.values()) - {"a", "g"}
# Side, role and axis in one word, as in LHEEL or ax.
_GLUED = re.compile(f"(left|right|l|r)?({'|'.join(sorted(_KNOWN))}|[ag](?=[xyz]))([xyz])?")


@dataclass(frozen=True)
class Hint:
    role: str
    side: Side | None
    axis: str | None
    says_flexion: bool


def words_of(name: str) -> list[str]:
    """`LHeel_FSR2` as l, heel, fsr, 2. `Meta 1` is one word."""
    name = unicodedata.normalize("NFKD", split_unit(name)[0].replace("ß", "ss"))
    name = "".join(letter for letter in name if not unicodedata.combining(letter))
    words: list[str] = []
    for word in map(str.lower, re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", name)):
        if glued := _GLUED.fullmatch(word):
            words += filter(None, glued.groups())
        elif words and words[-1] + word in _KNOWN:
            words[-1] += word
        else:
            words.append(word)
    return words


def hint_of(channel: Channel) -> Hint | None:
    words = set(words_of(channel.name))
    sides = [side for side, spellings in _SIDE_WORDS.items() if words & spellings]
    axis = next((axis for axis in "xyz" if axis in words), None)
    usable = words if axis else words - {"a", "g"}
    role = next((role for role, spellings in _ROLES.items() if usable & spellings), None)
    if (
        role is None
        or len(sides) > 1
        or words & _OTHER_QUANTITY
        or channel.values.dtype.kind != "f"
    ):
        return None
    if channel.kind == "marker":
        role = f"{role}_marker_m" if role in ("heel", "forefoot") else None
    elif role in ("acc_ms2", "gyro_dps"):
        elsewhere = words & (_OTHER_PLACE | _ROLES["knee_deg"] | _ROLES["hip_deg"])
        role = role if axis and not elsewhere else None
    elif role.endswith("_deg"):
        role = None if words & _OTHER_PLANE else role
    elif axis or channel.values.ndim > 1:  # a position or a force's component, not a load
        role = None
    if role is None:
        return None
    return Hint(role, sides[0] if sides else None, axis, bool(words & _FLEXION))


def names_time(channel: Channel) -> bool:
    return bool(_TIME.intersection(words_of(channel.name)))


def names_counter(channel: Channel) -> bool:
    return bool(_COUNTER.intersection(words_of(channel.name)))


def stated_unit(channel: Channel) -> str | None:
    """The unit that the file gives, beside the channel or at the end of its name."""
    last = re.split(r"[\s_]", channel.name)[-1]
    spellings = (channel.unit, split_unit(channel.name)[1], last)
    return next(filter(None, (standard_unit(text or "") for text in spellings)), None)
