"""JAX's expm under test:  hamexp suite --persistent --command 'python3 jax_expm.py'"""
import jax
import jax.scipy.linalg

import driver

jax.config.update("jax_enable_x64", True)
driver.run(jax.scipy.linalg.expm)
