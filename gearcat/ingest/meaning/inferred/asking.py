"""The questions that gearcat puts where a page leaves it in doubt. Each is a lesson that lacks its answer."""

from gearcat.schemas.lessons import Act, Lesson

TORQUE = Lesson(Act.MEAN, question="Which column is the rated output torque, and in which unit?", meaning="torque_nm")
RATIO = Lesson(Act.MEAN, question="Which column is the ratio?", meaning="ratio")
RATIOS_IN_RANGE = Lesson(
    Act.STATE, question="For which ratios do these torques hold in full? List them: 20, 25, 31.5", meaning="ratio"
)
SIZE = Lesson(Act.STATE, question="Which size are these ratings for?", meaning="size")
INPUT_SPEED = Lesson(Act.STATE, question="Which input speed are these ratings for?", meaning="n1_rpm")
MOTOR_POWER = Lesson(
    Act.STATE, question="Which motor power are these geared motors for?", meaning="power_kw", unit="kW"
)
DIFFERENCE = Lesson(
    Act.MEAN,
    question="Which column tells the rows of one ratio apart? If it is no size, change the meaning.",
    meaning="size",
)
