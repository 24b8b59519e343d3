"""Scenes that played no part in setting the thresholds of `find`."""

import netCDF4
import numpy as np
from fields import LonLatField, advect, seeds
from truth import material_eddies
from tuning import TURN, damaged, field_file, ocean, turbulent, without_sets


def frozen_altimetry(lon, lat, days):
    """One day's geostrophic currents, held steady."""
    data = netCDF4.Dataset(field_file("global-altimetry.nc"))
    lats, lons = data["latitude"][:], data["longitude"][:]
    rows = (lats > lat[0] - 10) & (lats < lat[1] + 10)
    columns = (lons > lon[0] - 15) & (lons < lon[1] + 15)
    u, v = (np.ma.repeat(data[name][:][:, rows][:, :, columns], 2, 0) for name in ("ugos", "vgos"))
    return ocean(LonLatField([0, days[-1]], lats[rows], lons[columns], u, v), lon, lat, days, 8)


def vortex_gas(seed, count, side, span):
    """Gaussian vortices that carry each other and the tracers round the torus."""
    random = np.random.default_rng(seed)
    starts = random.random((count, 2)) * TURN
    strengths = random.choice([-1, 1], count) * random.uniform(0.5, 1.2, count)
    cores = random.uniform(0.14, 0.3, count) ** 2

    def offsets(p):
        direct = p[:, None] - p[-count:]
        short = direct - TURN * np.round(direct / TURN)
        return short, (short**2).sum(-1)

    def velocity(_, p):
        short, squared = offsets(p)
        fading = np.exp(-((squared / 6) ** 2))
        spin = strengths * (1 - np.exp(-squared / cores)) / (squared + 1e-12) / TURN * fading
        return (spin[..., None] * short[..., ::-1] * [-1, 1]).sum(1)

    x = advect(velocity, np.r_[seeds(*[(0, TURN, side)] * 2), starts], np.linspace(0, span, 41), 6)
    vorticity = np.stack([(strengths / cores * np.exp(-offsets(p)[1] / cores)).sum(1) for p in x.swapaxes(0, 1)], 1)
    x, vorticity = x[:-count] % TURN, vorticity[:-count]
    truth = material_eddies(x, vorticity, (side, side), np.full(len(x), (TURN / side) ** 2), [TURN, TURN])
    return {"x": x, "truth": truth, "period": [TURN, TURN]}


def walks_in_a_slab():
    random = np.random.default_rng(40)
    x = random.random((5000, 1, 3)) * [1, 1, 0.3] + random.normal(0, 0.02, (5000, 25, 3)).cumsum(1)
    sides = np.array([1, 1, 0.3])
    return without_sets(sides - np.abs(x % (2 * sides) - sides))


def strained_cloud():
    """A round cloud that turns while it is stretched, with a little noise."""
    random = np.random.default_rng(41)
    times = np.arange(30)
    p = random.normal(0, 1, (4000, 1, 2)) + random.normal(0, 0.03, (4000, 30, 2)).cumsum(1)
    z = (p[..., 0] * np.exp(0.03 * times) + 1j * p[..., 1] * np.exp(-0.03 * times)) * np.exp(0.4j * times)
    return without_sets(np.stack([z.real, z.imag], -1))


SCENES = {
    "fiji": lambda: frozen_altimetry((170, 190, 200), (-32, -20, 130), np.arange(0, 71.0, 2)),
    "sargasso": lambda: frozen_altimetry((296, 314, 180), (26, 38, 130), np.arange(0, 51.0)),
    "leeuwin-gappy": lambda: damaged(frozen_altimetry((98, 114, 220), (-34, -22, 170), np.arange(61.0)), 0.6, 0.2, 42),
    "turbulence-long": lambda: turbulent(43, 240, peak=9, span=13.0),
    "vortex-gas": lambda: vortex_gas(44, 18, 190, 18.0),
    "slab-walks": walks_in_a_slab,
    "strained-cloud": strained_cloud,
}
