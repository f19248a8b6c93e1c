"""How to ask for each gesture in plain words."""

from myodrive.decoding.blink.examples import DOUBLE, TRIPLE
from myodrive.decoding.push.profile import CONTACT, RECOVERY
from myodrive.gestures import parts_of
from myodrive.signal.recording import REST_NAME

TALKING = "talking"
_WORDS = {
    REST_NAME: "Relax",
    "fist": "Make a fist",
    "open": "Spread your fingers",
    "flexion": "Bend your wrist toward the palm",
    "extension": "Bend your wrist back",
    "radial": "Tilt your hand toward the thumb",
    "ulnar": "Tilt your hand toward the little finger",
    "pinch": "Pinch thumb and finger together",
    "smile": "Smile widely",
    "eyebrows": "Raise both eyebrows",
    "lip_left": "Raise the left corner of your mouth",
    "lip_right": "Raise the right corner of your mouth",
    "clench": "Tense the muscle",
    "shrug_left": "Tense the left muscle",
    "shrug_right": "Tense the right muscle",
    CONTACT: "Push on the rims",
    RECOVERY: "Let go and relax your arms",
    TRIPLE: "Blink three times, quickly and firmly",
    DOUBLE: "Blink twice",
    TALKING: "Count aloud",
    "chewing": "Chew, and swallow now and then",
    "pronation": "Turn your palm down, as if turning a key",
    "supination": "Turn your palm up, as if turning a key",
    "typing": "Type, or drum your fingers on the table",
    "cup": "Pick up a cup lightly, and put it down",
    **{f"press_{angle}": f"Press with the thumb at {angle} degrees" for angle in (0, 30, 60, 90)},
    **{f"relax_{angle}": f"Rest the thumb at {angle} degrees" for angle in (30, 60, 90)},
}


def words_for(gesture: str) -> str:
    parts = parts_of(gesture)
    if not set(parts) <= _WORDS.keys():
        return f"Hold '{gesture}'"
    return " and ".join([_WORDS[parts[0]], *(_WORDS[part].lower() for part in parts[1:])])
