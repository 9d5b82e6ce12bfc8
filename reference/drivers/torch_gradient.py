"""PyTorch's gradient of matrix_exp under test:

hamexp suite --kind frechet --persistent --command 'python3 torch_gradient.py'
"""
from typing import Any

import torch

import driver


def derivative(a: Any, e: Any) -> Any:
    """The gradient of the loss sum(E * exp(X)), at X = A^T, is the derivative at A along E."""
    x = torch.tensor(a.T, requires_grad=True)
    loss = (torch.from_numpy(e) * torch.linalg.matrix_exp(x)).sum()
    return torch.autograd.grad(loss, x)[0].numpy()


driver.run(derivative, kind="frechet")
