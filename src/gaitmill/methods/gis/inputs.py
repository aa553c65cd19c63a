"""The two parts of the score, and the parameters that each takes (Table I)."""

from typing import Literal

from gaitmill.methods.knee.parameters import JK_PARAMETERS

Part = Literal["gp", "jk"]
PARTS: tuple[Part, Part] = ("gp", "jk")
PART_NAMES = {"gp": "gait phases", "jk": "knee"}

LABELS = {
    "h_pct": "H-phase (% GC)",
    "f_pct": "F-phase (% GC)",
    "p_pct": "P-phase (% GC)",
    "s_pct": "S-phase (% GC)",
    "cadence_cpm": "Cadence (cycles/min)",
    "double_support_pct": "Double support (% GC)",
    "atypical_pct": "Atypical cycles (%)",
    "forefoot_pct": "Forefoot cycles (% atypical)",
    "k1_deg": "K1 (°)",
    "k2_deg": "K2 (°)",
    "k3_deg": "K3 (°)",
    "k5_deg": "K5 (°)",
    "k6_deg": "K6 (°)",
    "k2_k1_deg": "K2-K1 (°)",
    "k2_k3_deg": "K2-K3 (°)",
    "tk5_pct": "tK5 (% GC)",
    "k1_sd_deg": "σK1 (°)",
    "k5_sd_deg": "σK5 (°)",
}
GP_PARAMETERS = tuple(name for name in LABELS if name not in JK_PARAMETERS)
PARAMETERS: dict[Part, tuple[str, ...]] = {"gp": GP_PARAMETERS, "jk": JK_PARAMETERS}

# One cycle has no σ. The rules then take these as normal, and the score is judged against healthy
# people's from one cycle. Without any other parameter a part is not scored.
OPTIONAL = ("k1_sd_deg", "k5_sd_deg")
