"""SciPy's expm_frechet under test:

hamexp suite --kind frechet --persistent --command 'python3 scipy_expm_frechet.py'
"""
import scipy.linalg

import driver

driver.run(lambda a, e: scipy.linalg.expm_frechet(a, e)[1], kind="frechet")
