"""Our network, set up in tvb-library."""

import warnings

import numpy as np

from ictalflow.dataset.connectome import read_connectome
from ictalflow.simulate.epileptor import STEP_MS, Epileptors

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    from tvb.datatypes.connectivity import Connectivity
    from tvb.datatypes.sensors import SensorsInternal
    from tvb.simulator import coupling, integrators, monitors, noise, simulator
    from tvb.simulator.models.epileptor_rs import EpileptorRestingState

__all__ = ["SensorsInternal", "library_run", "monitors", "network_of_76", "noise"]


def network_of_76(x0=-2.1, **changes):
    connectome = read_connectome(None)
    excitability = np.where(connectome.among(["rAMYG", "rHC"]), x0, -2.35)
    return Epileptors(connectome.weights / connectome.weights.max(), excitability, **changes)


def library_run(network, state):
    """A function of milliseconds that gives (regions, samples) of potential, and the state."""
    count = len(network.x0)
    connectivity = Connectivity(
        weights=network.weights,
        tract_lengths=np.zeros((count, count)),
        region_labels=np.arange(count).astype("U128"),
        centres=np.zeros((count, 3)),
    )
    model = EpileptorRestingState(
        x0=network.x0,
        r=np.array([1 / 4000]),
        Ks=np.array([network.permittivity_coupling]),
        K_rs=np.array([network.rhythm_coupling]),
        a_rs=np.array([network.rhythm_drive]),
        variables_of_interest=("x2 - x1", "x_rs"),
    )
    levels = np.array([0, 0, 0, *[network.spike_noise] * 2, 0, network.rhythm_noise, 0.0])
    run = simulator.Simulator(
        model=model,
        connectivity=connectivity,
        coupling=coupling.Difference(a=np.array([1.0])),
        integrator=integrators.HeunStochastic(dt=STEP_MS, noise=noise.Additive(nsig=levels)),
        monitors=[monitors.TemporalAverage(period=1.0)],
        initial_conditions=state[None, :, :, None].copy(),
    ).configure()

    def advance(milliseconds):
        ((_, means),) = run.run(simulation_length=milliseconds)
        field = network.mixing * means[:, 0, :, 0] + (1 - network.mixing) * means[:, 1, :, 0]
        return field.T, run.current_state[:, :, 0]

    return advance
