"""Times FLINT for the tables of kernels: one JSON task a line in, its least time in seconds out."""

import json
import random
import sys
import time
from collections.abc import Callable
from typing import Any

import flint


def polynomial(order: int, coefficients: list[int]) -> Any:
    """Order 0 stands for Q. An element of GF(2^8) is the integer of its bits."""
    if order == 0:
        return flint.fmpq_poly(coefficients)
    if order != 256:
        return flint.nmod_poly(coefficients, order)
    field = flint.fq_default_ctx(2, 8)
    return flint.fq_default_poly_ctx(field)([field([c >> i & 1 for i in range(8)]) for c in coefficients])


def least_time(work: Callable[[], object]) -> float:
    least, spent, repeats = float("inf"), 0.0, 1
    while spent < 0.3:
        start = time.perf_counter()
        for _ in range(repeats):
            work()
        elapsed = time.perf_counter() - start
        least, spent = min(least, elapsed / repeats), spent + elapsed
        repeats *= 2 if elapsed < 0.002 else 1
    return least


def seconds(operation: str, a: Any, b: Any) -> float | None:
    method = getattr(a, {"product": "__mul__"}.get(operation, operation), None)
    if method is None:
        return None
    return least_time(method if operation == "factor" else lambda: method(b))


def operand(kind: str, modulus: int, size: int) -> Any:
    """A random matrix or polynomial, in FLINT's type for words where the modulus fits one."""
    entries = [random.randrange(modulus) for _ in range(size * size if kind == "matrices" else size)]
    if modulus < 2**64:
        return flint.nmod_mat(size, size, entries, modulus) if kind == "matrices" else flint.nmod_poly(entries, modulus)
    if kind == "matrices":
        return flint.fmpz_mod_mat(size, size, entries, flint.fmpz_mod_ctx(modulus))
    return flint.fmpz_mod_poly_ctx(modulus)(entries)


def timed(task: dict[str, Any]) -> float | None:
    if "modulus" in task:
        a, b = (operand(task["operation"], task["modulus"], task["size"]) for _ in range(2))
        return seconds("product", a, b)
    first, second, common = (polynomial(task["order"], part) for part in task["parts"])
    return seconds(task["operation"], first * common, second * common)


for line in sys.stdin:
    print(json.dumps(timed(json.loads(line))), flush=True)
