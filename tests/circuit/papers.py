"""The instances printed in the OR-Tools manual (n20w20.001, by Dumas et al.) and in Guo et al.'s report."""

import numpy as np

# x, y, ready time, due date
_NODES = """
    16 23 0 408   22 4 62 68   12 6 181 205   47 38 306 324   11 29 214 217   25 5 51 61   22 31 102 129
    0 16 175 186   37 3 250 263   31 19 3 23   38 12 21 49   36 1 79 90   38 14 78 96   4 50 140 154
    5 4 354 386   16 3 42 63   25 25 2 13   31 15 24 42   36 14 20 33   28 16 9 21   20 35 275 300
"""
MANUAL_NODES = np.array(_NODES.split(), int).reshape(-1, 4)
MANUAL_SOLUTION = "1 17 10 20 18 19 11 6 16 2 12 13 7 14 8 3 5 9 21 4 15\n378\n"


def manual_coordinate_file():
    rows = [
        f"{node} {x}.00 {y}.00 0.00 {ready} {due} 0.00"
        for node, (x, y, ready, due) in enumerate(MANUAL_NODES, 1)
    ]
    header = "CUST NO. XCOORD. YCOORD. DEMAND [READY TIME] [DUE DATE] [SERVICE TIME]"
    return "\n".join(["!! n20w20.001    16.75 391", "", header, "", *rows, "999 0 0 0 0 0 0", ""])


def manual_matrix_file():
    """The printed matrix is the distances rounded down, and then shortened in one pass over the triangles."""
    points = MANUAL_NODES[:, :2]
    matrix = np.linalg.norm(points[:, None] - points, axis=2).astype(int)
    for tail, head in np.ndindex(matrix.shape):
        matrix[tail, head] = (matrix[tail] + matrix[:, head]).min()
    return "\n".join(["21", *(" ".join(map(str, row)) for row in (*matrix, *MANUAL_NODES[:, 2:])), ""])


GUO_TRAVEL = np.array(
    [
        [0, 5, 4, 4, 4, 6, 3, 2, 1, 8],
        [7, 0, 2, 5, 3, 5, 4, 4, 4, 9],
        [3, 4, 0, 1, 1, 12, 4, 3, 11, 6],
        [2, 2, 3, 0, 2, 23, 2, 9, 11, 4],
        [6, 4, 7, 2, 0, 9, 8, 3, 2, 1],
        [1, 4, 6, 7, 3, 0, 8, 5, 7, 4],
        [12, 32, 5, 12, 18, 5, 0, 7, 9, 6],
        [9, 11, 4, 12, 32, 5, 12, 0, 5, 22],
        [6, 4, 7, 3, 5, 8, 6, 9, 0, 5],
        [4, 6, 4, 7, 3, 5, 8, 6, 9, 0],
    ]
)
GUO_SERVICE = [0, 1, 5, 9, 2, 7, 5, 1, 5, 3]
GUO_READY = [0, 2, 9, 4, 12, 0, 23, 9, 15, 10]
GUO_DUE = [150, 45, 42, 40, 150, 48, 96, 100, 127, 66]
