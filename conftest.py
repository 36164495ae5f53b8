import os

from hypothesis import HealthCheck, settings

# A bar appears only when a machine is slow, and nbval would take it for a changed output.
os.environ["TQDM_DISABLE"] = "1"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
