"""JAX's gradient of expm under test:

hamexp suite --kind frechet --persistent --command 'python3 jax_gradient.py'
"""
import jax
import jax.scipy.linalg

import driver

jax.config.update("jax_enable_x64", True)
# The gradient of the loss sum(E * exp(X)), at X = A^T, is the derivative at A along E.
gradient = jax.jit(jax.grad(lambda x, e: (e * jax.scipy.linalg.expm(x)).sum()))
driver.run(lambda a, e: gradient(a.T, e), kind="frechet")
