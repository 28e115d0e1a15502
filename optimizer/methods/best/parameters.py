"""The tuning numbers of `best`. None of them can make a schedule invalid or a bound false."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """An *option* is one start of one job. Effort is counted in rounds, options and nodes, so that a seed repeats."""

    # Pricing the budgets
    smoothing: float = 0.5
    """How far each query is drawn toward the best prices so far (Wentges smoothing)."""
    price_tolerance: float = 5e-6
    """Prices are good enough when the master is within this share of the bound."""
    price_tolerance_of_gap: float = 0.02
    """Or within this share of the bound's lead over the best schedule."""
    price_rounds: int = 80
    own_blocks: int = 20
    """The master mixes this many of the largest trees of jobs one by one, which takes far fewer rounds."""
    shared_blocks: int = 30
    """It mixes the other trees in this many groups."""
    kept_columns: int = 300
    """Handed on to a branch."""
    overspend_penalty: float = 1e11
    """In the master, which has to stay feasible when a branch takes its columns away."""
    more_money: float = 0.01
    """The share by which budgets are raised for the prices that the planner is shown."""

    # Pricing crews, groups and loops of dependencies
    sift_tolerance: float = 1e-6
    """Between the bound and the linear program, times the square of the round: the last digits come slowly."""
    sift_rounds: int = 20
    sift_iterations: int = 80_000
    """Of the simplex method, over all rounds: a tangle of links must leave time to find schedules."""
    sift_options: int = 2500
    """Added by each query."""
    sift_steps: tuple[float, ...] = (0.5, 1)
    """How far toward the program's duals each query of a round goes, from the best prices so far."""
    sifts_per_repair: int = 6

    # Branching
    negligible_split: float = 1e-5
    """A plunge ends when deciding the worst split would cost less than about this share of the bound."""
    negligible_split_of_gap: float = 0.02
    """Or this share of the gap."""
    refinement: float = 5
    """Both shares are divided by this whenever no split is left that exceeds them."""
    branching_work: int = 30_000_000
    """In a round: about 120 queries on 2,349 projects."""

    # Cores
    misleading_prices: float = 0.95
    """Prices that lead to less than this share of the bound, as along one long chain, may be worse than none."""
    size_exponent: float = 0.35
    """A large job is worth freeing at a higher regret than a small one, but not in proportion."""
    rounding_options: int = 500
    core_nodes: int = 20
    """HiGHS does most of its good at the root of a core, so more nodes are better spent on another core."""
    core_slack: float = 0.05
    """A core counts as solved within this share of the gap."""
    widest_slack_gap: float = 1e-3
    """A wider gap counts as this one there."""

    # Neighbourhoods
    first_size: int = 250
    """In options. Each neighbourhood grows while HiGHS solves its cores, and shrinks when it cannot."""
    smallest_size: int = 20
    largest_size: int = 4000
    growth: float = 1.3
    entangled_size_factor: float = 4
    """Most options of entangled jobs are blocked by a neighbour, and cost HiGHS nothing."""
    period_months: int = 12
    cluster_jobs: int = 25
    cluster_turns: int = 3

    # Ending
    patience: int = 6
    """The search has stalled after this many idle rounds in a row."""
    progress: float = 0.01
    """A round is idle if it closes less than this share of the gap."""
    entangled_patience: int = 2
    """Rounding a branch of entangled jobs is slow, so after the first it waits for this many idle rounds."""
    few_options: int = 300
    """A proof is tried at once when no more options than this could still be in a better schedule."""
    provable_options: int = 5000
    """And after a stall, when no more than this could."""
    finishing_seconds_per_project: float = 5e-6
    """Kept back from the time limit, to take the free gains and report."""

    # Required work that exceeds the limits
    excess_options: int = 2500
    excess_nodes: int = 300
    excess_draws: int = 12

    # Changing as little as possible
    calm_gap_factor: float = 50
    """Starts are counted whole, so their gap is wider than the value's: by default one start in two hundred."""
