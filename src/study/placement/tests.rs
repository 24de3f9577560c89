//! The search and its bounds against solving every placement, on small seeded networks.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::bounds::Bounds;
use super::choices::{Choices, Placement};
use super::search::Search;
use super::subtrees::Subtree;
use super::{Request, Role};
use crate::model::{Network, NodeId, Scenario};
use crate::result::Status;
use crate::solver::{Settings, solve_with_prices};

const NODES: usize = 6;
const RADIOS: [&str; 4] = [
    "nominal_snr = 23 dB, path_loss_exponent = 3, capture = 6 dB, power_levels = [0 dB, -9 dB]
     rate_table = [(1 Mb/s, -14 dB), (4 Mb/s, -2 dB)], channel_count = 2",
    "nominal_snr = -10 dB, path_loss_exponent = 2, rate = linear",
    "nominal_snr = -10 dB, path_loss_exponent = 2, rate = shannon",
    "nominal_snr = -10 dB, path_loss_exponent = 2, rate = linear, max_rate = 10 Mb/s",
];
const OBJECTIVES: [&str; 5] =
    ["min_rate", "proportional_fairness", "sum_rate", "alpha_fair(2)", "alpha_fair(0.5)"];

/// Writes each placement's scenario as a user would, and so shares no code with [`Choices`].
struct Case {
    role: Role,
    head: String,
    nodes: Vec<String>,
    /// With `G` for the gateways.
    traffic: String,
}

impl Case {
    fn new(index: usize) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(index as u64);
        let role = if index % 3 == 2 { Role::Relay } else { Role::Gateway };
        let node = |at| {
            let (x, y) = (random.random_range(0.0..2.0), random.random_range(0.0..5.0));
            format!("node n{at} at ({} m, {y} m)\n", x + 3.0 * (at * 5 % NODES) as f64)
        };
        let traffic = [
            "sessions all { to = G }",
            "sessions all { from = G, weight = 2 }\nsession own: n1 -> n0",
            "sessions all { to = G, route = min_hop }",
            "sessions all { to = G, min_rate = 0.3 Mb/s }",
            "sessions all { to = G }\nsessions all { from = G, prefix = down }",
            "sessions all { to = G }\nnodes G { power = 6 dB }",
            "sessions all { to = G }\nnodes [n1] { relay = false }",
        ];
        Self {
            role,
            head: format!(
                "radio {{ {} }}\nmaximize {}\n",
                RADIOS[index % 4],
                OBJECTIVES[index % 5]
            ),
            nodes: (0..NODES).map(node).collect(),
            traffic: traffic[index % 7].to_owned(),
        }
    }

    fn request(&self) -> Request {
        let candidates = if self.role == Role::Relay { vec!["n2,n3,n4,n5".into()] } else { vec![] };
        Request { role: self.role, count: 2, candidates, runners_up: 1 }
    }

    fn file(&self) -> Scenario {
        let traffic = self.traffic.replace('G', "[n0]");
        Scenario::parse(&[self.head.clone(), self.nodes.concat(), traffic].concat()).unwrap()
    }

    fn placed(&self, chosen: &[NodeId]) -> Scenario {
        let [a, b] = [chosen[0].0, chosen[1].0];
        let text = match self.role {
            Role::Gateway => {
                self.nodes.concat() + &self.traffic.replace('G', &format!("[n{a}, n{b}]"))
            }
            Role::Relay => {
                let statements = self.traffic.replace('G', "[n0]");
                let spelt_out = statements
                    .replace("sessions all { to = [n0]", "session up: n1 -> n0 {")
                    .replace("sessions all { from = [n0]", "session down: n0 -> n1 {")
                    .replace(", prefix = down", "")
                    .replace("{,", "{");
                [0, 1, a, b].map(|at| self.nodes[at].clone()).concat() + &spelt_out
            }
        };
        Scenario::parse(&format!("{}{text}", self.head)).unwrap()
    }
}

fn subtrees<'a>(root: Subtree<'a>) -> Vec<Subtree<'a>> {
    let below = root.split().into_iter().flatten().flat_map(subtrees);
    below.chain([root]).collect()
}

fn placements(root: Subtree) -> Vec<Placement> {
    subtrees(root).into_iter().filter(|tree| tree.missing == 0).map(|tree| tree.chosen).collect()
}

#[test]
fn the_search_and_every_bound_agree_with_solving_every_placement() {
    let settings = Settings { threads: Some(1), ..Settings::default() };
    let (mut solved, mut all) = (0, 0);
    for index in 0..21 {
        let case = Case::new(index);
        let (scenario, request) = (case.file(), case.request());
        let choices = Choices::new(&scenario, &request).unwrap();
        let relaxed = choices.relaxed();
        let network = Network::new(&relaxed).unwrap();
        let root = Subtree::new(Vec::new(), &choices.candidates, choices.count);

        let (mut bounds, mut solutions) = (Bounds::new(&choices, &network), Vec::new());
        for chosen in placements(root.clone()) {
            let (solution, prices) =
                solve_with_prices(&case.placed(&chosen), &settings, None).unwrap();
            prices.inspect(|prices| bounds.add(&chosen, prices));
            solutions.push((chosen, solution));
        }
        assert_eq!(solutions.len() as f64, choices.size());
        let best_of = |keeps: &dyn Fn(&Placement) -> bool| {
            let kept = solutions.iter().filter(|(chosen, _)| keeps(chosen));
            kept.filter_map(|(_, solution)| solution.utility).fold(f64::NEG_INFINITY, f64::max)
        };
        for subtree in subtrees(root) {
            let inside = placements(subtree.clone());
            let by_prices = bounds.by_prices(&subtree, 0, f64::NEG_INFINITY);
            let bound = by_prices.min(bounds.by_throughput(&subtree));
            assert!(bound >= best_of(&|chosen| inside.contains(chosen)), "case {index}");
        }

        let mut search = Search::new(&choices, &network, 1, &settings, settings.deadline());
        // Every other case takes the way of a study with too many placements to list.
        search.list_length = [100, 2][index % 2];
        let (found, best) = (search.run().unwrap(), best_of(&|_| true));
        if best == f64::NEG_INFINITY {
            assert_eq!(found.status, Status::Infeasible, "case {index}");
            continue;
        }
        assert_eq!(found.status, Status::Optimal, "case {index}");
        assert!(found.upper_bound.unwrap() >= best && found.gap.unwrap() <= 0.01, "case {index}");
        for ranked in &found.ranking {
            let (_, alone) = (solutions.iter())
                .find(|(chosen, _)| choices.names(chosen) == ranked.nodes)
                .unwrap();
            assert!(ranked.utility <= alone.upper_bound.unwrap(), "case {index}");
            assert!(ranked.upper_bound >= alone.utility, "case {index}");
        }
        let others =
            best_of(&|chosen| found.ranking.iter().all(|row| row.nodes != choices.names(chosen)));
        assert!(found.others_bound.unwrap_or(f64::NEG_INFINITY) >= others, "case {index}");
        let last = found.ranking.last().unwrap().utility;
        assert!(others <= network.bound_within(last, 0.01), "case {index}");
        (solved, all) = (solved + found.solved, all + solutions.len());
    }
    assert!(solved < all, "the bounds spared no solve");
}
