"""The tuning numbers of `best`. None of them can make a schedule invalid or a bound false."""

from dataclasses import dataclass, replace
from math import inf
from typing import Self


@dataclass(frozen=True, kw_only=True)
class Climate:
    """How to anneal. These defaults are for small plans: many short coolings, driven more by prices than by heat."""

    coolings: int = 12
    stages_per_job: float = 0
    stages: tuple[int, int] = (200, 200)
    """In a cooling: the least and the most."""
    steps: int = 500
    """In a stage."""
    heats: tuple[float, float] = (0.012, 0.0004)
    widths: tuple[float, float] = (1500, 0.015)
    """The first and the last, in what a usual job costs in value. A limit is the softer, the wider it is."""
    usual_cost: float = 0
    """Unless it is 0, this stands in for that cost, and for the gap below."""
    heat_haste: float = 0.55
    width_haste: float = 1
    """At 1 they fall by the same factor in each stage, and below that sooner."""
    contrasts: tuple[float, float] = (0.01, 3)
    """Within these bounds, a plan whose jobs are more alike for their cost is annealed colder and softer."""
    jitter: float = 1.5
    """Of the logarithms of the first heat and width, from cooling to cooling."""
    drift: float = 0.45
    """The share of the fine's slope that each stage adds to the price."""
    margin: float = 0.6
    """Kept from each limit, as a share of how far the heat shakes the excess."""
    hopeless_gap: float = inf
    """From an incumbent that is so far behind, the walk sets out from the priced schedule, and the search holds on."""
    most_options: int = 10**9
    """Beyond one for each job: those of least regret."""
    draws: int = 10_007
    usual_regret: float = 0.005
    size_exponent: float = 0.45
    """An option is tried half as often at a regret of this share of the gap, times this power of its job's size."""
    shift_chance: float = 0.16
    follow_chance: float = 0.36
    reach: int = 30
    reach_skew: float = 0.3
    """A move may drag up to `reach` jobs. The higher the skew, the more moves are held to far fewer."""
    is_crossed_by_highs: bool = False
    """Or else by a beam, which is quicker but knows no loops of links and is easily cornered by floors."""


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """An *option* is one start of one job.

    Effort is never measured in seconds, so that a seed repeats. *Work* stands in for them: about 10⁸ to a second.
    """

    # Pricing the budgets
    smoothing: float = 0.5
    """How far each query is drawn toward the best prices so far (Wentges smoothing)."""
    price_tolerance: float = 5e-6
    """Prices are good enough when the master is within this share of the bound."""
    price_tolerance_of_gap: float = 0.02
    """Or within this share of the bound's lead over the best schedule."""
    widest_gap: float = 2e-3
    """Here and in branching, a wider gap counts as this one: it is about to be closed."""
    price_rounds: int = 80
    own_blocks: int = 20
    """The master mixes this many of the largest trees of jobs one by one, which takes far fewer rounds."""
    shared_blocks: int = 50
    """It mixes the other trees in this many groups."""
    kept_columns: int = 300
    """Handed on to a branch."""
    overspend_penalty: float = 1e11
    """In the master, which has to stay feasible when a branch takes its columns away."""
    usage_cells: int = 12_000_000
    """The usage of all options is kept in one table, if it has no more cells than this."""
    limit_cells: int = 30_000
    """Nor more than pricing each limit by itself takes: two cells for each job and month, and this many."""
    more_money: float = 0.01
    """The share by which budgets are raised for the prices that the planner is shown."""

    # Pricing crews, groups and loops of dependencies
    sift_tolerance: float = 3e-8
    """Between the bound and the linear program, times the square of the round: the last digits come slowly."""
    sift_rounds: int = 25
    sift_work: int = 1_000_000_000
    """Over all rounds: a tangle of links must leave time to find schedules."""
    sift_options: int = 2500
    """Added by each query."""
    sift_steps: tuple[float, ...] = (0.5, 1)
    """How far toward the program's duals each query of a round goes, from the best prices so far."""

    # Branching
    negligible_split: float = 3e-5
    """A plunge ends when deciding the worst split would cost less than about this share of the bound."""
    negligible_split_of_gap: float = 0.2
    """Or this share of the gap."""
    branching_work: int = 15_000_000
    """In one move: about 60 queries on 2,349 projects."""

    # Cores
    misleading_prices: float = 0.95
    """Prices that lead to less than this share of the bound, as along one long chain, may be worse than none."""
    size_exponent: float = 0.35
    """A large job is worth freeing at a higher regret than a small one, but not in proportion."""
    linked_options: float = 1.5
    """Beyond `few_jobs`, a core grows by up to this much with the links for each job. Not in a cut, where few move."""
    rounding_options: int = 500
    floor_options: int = 120
    """For each floor, in the core around a fractional schedule."""
    untangling_options: int = 9
    """For each entangled job, the one time that HiGHS places them all with care."""
    most_untangling_options: int = 10_000
    rescue_options: tuple[int, ...] = (300, 2000)
    """For HiGHS, in a plan with floors or entangled jobs, if the first beam finds nothing: in turn, until one does."""
    core_nodes: int = 20
    """HiGHS does most of its good at the root of a core, so more nodes are better spent on another core."""
    core_slack: float = 0.05
    """A core counts as solved within this share of the gap."""
    widest_slack_gap: float = 1e-3
    """A wider gap counts as this one there."""

    # Beam search
    beam_options: int = 1000
    """In the core around a fractional or an annealed schedule."""
    drawn_options: tuple[int, int, int] = (100, 300, 1500)
    """In a neighbourhood: the least, the likeliest and the most."""
    root_chance: float = 0.3
    """That a draw from the whole plan goes by the first prices, and not by the branch that the incumbent is from."""
    few_jobs: int = 1000
    other_prices: int = 10
    """Up to so many jobs, a core also holds the best options at this many other prices."""
    price_spread: float = 4
    """Of their logarithms, over the square root of the number of jobs."""
    ways_out_chance: float = 0.5
    """That the jobs of a neighbourhood may also be left out."""
    first_width: int = 200
    wide_width: int = 3000
    """The assistant's first."""
    widening: float = 1.6
    widest: int = 60_000
    beam_cells: int = 60_000_000
    """Caps the product of the width, the decisions and the rows."""
    ending_surplus: float = 16
    """Endings cover so many decisions that only one in this many can be kept."""
    nearly_full: float = 2
    """A row without a price steers the beam if it has room for fewer than this many of the largest changes."""
    least_weight: float = 0.1
    """Of the mean price: added to each row's in a job's size."""
    size_urgency: float = 0.08
    """A decision's turn goes by the regret of its second-best option, plus this share of its size."""
    order_noise: float = 0.1
    jitter: float = 0.6
    """Of the logarithms of `size_urgency` and the blur, from beam to beam. No one setting suits all cores."""

    # Mending
    mending_options: int = 2000
    """Beside those of the beam: the ones of least regret."""
    mending_work: int = 150_000_000
    first_fine: float = 1.2
    """On excess, in prices."""
    fine_growth: float = 1.3
    highest_fine: float = 10_000
    """Times the highest of the first."""

    # The beam's outlook
    blur: float = 0.15
    """Of the largest decision still to come, as a share of how far the beam's middle is behind its best."""
    least_blur: float = 0.01
    """Or as a share of that decision's size."""
    blur_exponent: float = 0.5
    """Smaller decisions are blurred less, by this power of their size."""
    slack_quantile: float = 0.2
    """Unspent money is blurred like the decision at this quantile."""
    give: float = 0.5
    """Doubling a row's price is taken to find about this share of the largest change in it."""
    newton_steps: int = 30
    """At most. An outlook that has not converged is worse than none."""
    newton_tolerance: float = 0.1
    stage_share: float = 0.1
    """The outlook is renewed when this share of the remaining size has been decided."""

    # Annealing
    dense_loops: float = 0.25
    few_loops: int = 30
    """Links are dense if they close more loops than this, and more than `dense_loops` for each job."""
    annealing_cells: int = 20_000_000
    """Caps the product of the options and the plan-wide rows."""
    annealed_jobs: int = 1000
    """Without dense links, a plan is annealed if it has no more jobs than this."""
    first_annealings: int = 5
    """Of a densely linked plan, while its prices are still being worked out."""
    unpriced_weight: float = 0.5
    """Of its limit's mean price: added to each row's in the weight of its excess."""
    mates: int = 6
    """The best schedules of so many coolings are crossed with the incumbent."""
    crossing_width: int = 200
    small_climate: Climate = Climate()
    few_rows: int = 30
    crowded_climate: Climate = Climate(
        coolings=6, stages=(400, 400), steps=250, heats=(0.005, 0.0008), widths=(1200, 0.002), drift=0.16, margin=2.5
    )
    """With more plan-wide rows than `few_rows`, it takes calmer prices and wider margins to be within all at once."""
    dense_climate: Climate = Climate(
        coolings=1,
        stages_per_job=2.8,
        stages=(1000, 12_000),
        heats=(10, 0.0004),
        heat_haste=0.65,
        widths=(400, 0.4),
        width_haste=1.5,
        contrasts=(1, 1),
        jitter=0.3,
        drift=0.22,
        margin=0.35,
        draws=50_021,
        usual_regret=0.6,
        size_exponent=0,
        shift_chance=0.84,
        follow_chance=0.2,
        reach=55,
        reach_skew=1.1,
        is_crossed_by_highs=True,
    )
    """One long cooling, from a heat that melts whole clusters, and mostly in small shifts."""

    # Neighbourhoods for HiGHS
    first_size: int = 250
    """In options. Each neighbourhood grows while HiGHS solves its cores, and shrinks when it cannot."""
    smallest_size: int = 20
    largest_size: int = 4000
    growth: float = 1.3
    entangled_size_factor: float = 4
    """Most options of entangled jobs are blocked by a neighbour, and cost HiGHS nothing."""
    period_months: int = 12
    cluster_jobs: int = 25

    # Sharing out the work
    opening_work: int = 25_000_000
    """The leader's, before the assistant joins in. In a plan that is annealed, the leader makes only one move."""
    round_work: int = 20_000_000
    small_round_work: int = 5_000_000
    """In a small plan with few rows: about one move each, since early gains are large and soon outdated."""
    move_work: int = 500_000
    move_work_per_cell: int = 3
    """What any move costs, before its beam or HiGHS."""
    branching_share: float = 2
    cluster_share: float = 3
    rounding_share: float = 0.5
    annealing_share: float = 6
    """The leader's."""
    main_share: float = 10
    """Of the beam where jobs are even, and of the assistant's annealing. Other moves have a share of 1."""
    annealing_lead: int = 10_000_000
    """The assistant's other moves begin as if they had had this much: one of them can take a second."""
    large_job: float = 4
    """Jobs are even if none is this many times the average."""
    paying_move: float = 0.01
    """A move has paid if it closed this share of the gap."""
    disfavour: float = 0.6
    least_favour: float = 0.15
    """A move's share shrinks by `disfavour` each time that it does not pay, down to this."""

    # Ending
    patience: int = 4
    """The search has stalled after this many idle rounds in a row."""
    small_patience: int = 5
    """The same for the short rounds of a small plan with few rows."""
    idle_work_per_second: float = 6_000_000
    """Or, in a plan that is annealed, after idle rounds of this much work for each second of the time limit."""
    persistence: float = 3
    """Times `patience`, where jobs are even or links are dense: gains there come seldom."""
    progress: float = 0.4
    """Rounds are idle until they have closed this share of the gap."""
    worthwhile_gain: float = 0.2
    finest_gap: float = 1e-4
    """Or gained `worthwhile_gain` of the gap that was asked for, which counts as no less than this."""
    few_options: int = 300
    """A short proof is tried at once when no more options than this could still be in a better schedule."""
    first_proof_nodes: int = 200
    provable_options: int = 5000
    """At a gap of 0, a proof without limit follows a stall if no more options than this are left."""
    proof_options_per_second: float = 100
    proof_nodes_per_second: float = 10
    """At other gaps, that proof's options and nodes go by the time limit."""
    proof_gap_seconds: float = 100
    """It is left out if the gap is within this many of those asked for, over the time limit: 0.1% by default."""
    finishing_seconds_per_project: float = 5e-6
    """Kept back from the time limit, to take the free gains and report."""

    # Required work that exceeds the limits
    excess_options: int = 2500
    excess_nodes: int = 300
    excess_draws: int = 12

    # Changing as little as possible
    undoing_options: int = 1500
    """If no more than these are needed, HiGHS first takes back what changes it can. In larger plans the beam will."""
    calm_gap_factor: float = 50
    """Starts are counted whole, so their gap is wider than the value's: by default one start in two hundred."""
    cut_gap_factor: float = 20
    """The same for a cut, in which every change has to be defended."""
    cut_climate: Climate = Climate(
        coolings=2,
        stages=(1500, 1500),
        steps=600,
        usual_cost=1,
        heats=(0.1, 0.05),
        heat_haste=0.6,
        widths=(1.3, 0.06),
        width_haste=1.4,
        contrasts=(1, 1),
        jitter=0.4,
        drift=0.13,
        margin=0.85,
        draws=30_011,
        usual_regret=0.7,
        hopeless_gap=60,
        most_options=3000,
        size_exponent=0,
        shift_chance=0.02,
        is_crossed_by_highs=True,
    )
    """Every change costs 1 whatever its size, so the heat hardly falls, and the limits close in instead."""
    cut_patience: int = 3
    cut_proof_options_per_second: float = 30
    """In both runs of a cut: a planner tries several, and waits for each."""
    cut_rescue_options: tuple[int, ...] = (1000,)
    """In the run that counts its changes, which has a fair schedule by then."""
    cut_annealed_jobs: int = 5000
    cut_gap_share: float = 0.6
    """In a cut, the value is only raised to within this much of the share that is then given up."""
    cut_budget_use: float = 0.97
    """In a cut, changing less may not bring a year's spend under this share of its budget."""

    def for_a_cut(self) -> Self:
        patience, options = self.cut_patience, self.cut_proof_options_per_second
        return replace(
            self, patience=patience, small_patience=2 * patience, proof_options_per_second=options, linked_options=0
        )

    def for_counting_changes(self, *, is_cut: bool) -> Self:
        """Outside a cut so much may change that the beam does well, and annealing would only take its time."""
        if not is_cut:
            return replace(self, annealed_jobs=0)
        return replace(
            self,
            crowded_climate=self.cut_climate,
            few_rows=0,
            rescue_options=self.cut_rescue_options,
            annealed_jobs=self.cut_annealed_jobs,
        )
