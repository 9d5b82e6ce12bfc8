"""PyTorch's gradient of matrix_exp under test:

hamexp suite --kind frechet --persistent --command 'python3 torch_gradient.py'

For floats, add --precision binary32, and set PRECISION=binary32 in the environment.
"""
import os
from typing import Any

import torch

import driver

TYPES = {"binary32": torch.float32, "binary64": torch.float64}
TYPE = TYPES[os.environ.get("PRECISION", "binary64")]


def derivative(a: Any, e: Any) -> Any:
    """The gradient of the loss sum(E * exp(X)), at X = A^T, is the derivative at A along E."""
    x = torch.tensor(a.T, dtype=TYPE, requires_grad=True)
    loss = (torch.tensor(e, dtype=TYPE) * torch.linalg.matrix_exp(x)).sum()
    return torch.autograd.grad(loss, x)[0].numpy()


driver.run(derivative, kind="frechet")
