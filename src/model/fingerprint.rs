//! A hash that ties a result to the problem that it answers.
//!
//! Saved results hold it, so what goes into it must never change. A setting enters only where it
//! differs from the value at which it has no effect, so a new one leaves earlier hashes alone.
//! Nodes, gains and sessions enter by name, in any order.

use sha2::{Digest, Sha256};

use super::{
    FrameTiming, Gains, Node, NodeId, NodeRadio, Objective, Pair, Radio, RateTable, Routing,
    Scenario, Session, Slots, Unmeasured,
};

impl Scenario {
    /// 32 hexadecimal digits: the start of the SHA-256 of one line for each fact, sorted.
    pub(crate) fn fingerprint(&self) -> String {
        digest(self.plan_facts())
    }

    /// The same for a frame: with the timing and the packets, and without what only a plan heeds.
    pub(crate) fn frame_fingerprint(&self) -> String {
        let mut bare =
            Self { slots: Slots::Unlimited, objective: Objective::MinRate, ..self.clone() };
        bare.sessions.iter_mut().for_each(|own| (own.weight, own.min_rate) = (1.0, 0.0));
        let mut facts = bare.plan_facts();
        facts.extend(self.timing.as_ref().map(
            |FrameTiming { slot, payload, overhead, preambles }| {
                let figures = [slot, payload, overhead].into_iter().chain(preambles);
                format!("frame {}", figures.map(|&own| number(own)).collect::<Vec<_>>().join(" "))
            },
        ));
        for (index, Session { name, traffic, .. }) in self.sessions.iter().enumerate() {
            let deadline = self.deadline_in_slots(index).unwrap_or(0);
            facts.push(format!("packets {} {} {deadline}", quoted(name), traffic.packets));
        }
        digest(facts)
    }

    fn plan_facts(&self) -> Vec<String> {
        // Taken apart in full, so that a new field does not compile until it is considered here.
        let Self {
            radio,
            slots,
            nodes,
            gains,
            sessions,
            objective,
            timing: _,
            set: _,
            provenance: _,
        } = self;
        let Gains { given, interference, delivery, blocked } = gains;
        let mut facts = radio_facts(radio);
        facts.push(format!("alpha {}", number(objective.alpha())));
        facts.push(format!("slots {}", slots_fact(slots)));
        facts.extend(nodes.iter().map(node_fact));
        for (word, ratios) in
            [("gain", given), ("interference", interference), ("delivery", delivery)]
        {
            let fact =
                |(pair, &ratio)| format!("{word} {} {}", self.quoted_pair(pair), number(ratio));
            facts.extend(ratios.iter().map(fact));
        }
        facts.extend(blocked.iter().map(|pair| format!("block {}", self.quoted_pair(pair))));
        facts.extend(sessions.iter().map(|session| self.session_fact(session)));
        facts
    }

    fn quoted_pair(&self, &(from, to): &Pair) -> String {
        format!("{} {}", quoted(self.name(from)), quoted(self.name(to)))
    }

    fn quoted_ends(&self, ends: &[NodeId]) -> String {
        let mut names: Vec<_> = ends.iter().map(|&node| quoted(self.name(node))).collect();
        names.sort_unstable();
        if ends.len() == 1 { names.concat() } else { format!("[{}]", names.concat()) }
    }

    fn session_fact(&self, session: &Session) -> String {
        let &Session {
            ref name,
            ref sources,
            ref destinations,
            weight,
            min_rate,
            ref routing,
            traffic: _,
        } = session;
        let route = match routing {
            Routing::Free => "free".to_owned(),
            Routing::MinHop => "min_hop".to_owned(),
            Routing::MinEnergy => "min_energy".to_owned(),
            Routing::Path(nodes) => nodes.iter().map(|&node| quoted(self.name(node))).collect(),
            Routing::Among(pairs) => pairs.iter().map(|pair| self.quoted_pair(pair)).collect(),
        };
        let name = quoted(name);
        let ends = format!("{} {}", self.quoted_ends(sources), self.quoted_ends(destinations));
        format!("session {name} {ends} {} {} {route}", number(weight), number(min_rate))
    }
}

fn digest(mut facts: Vec<String>) -> String {
    facts.sort_unstable();
    Sha256::digest(facts.join("\n"))[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

fn radio_facts(radio: &Radio) -> Vec<String> {
    let &Radio {
        bandwidth,
        nominal_snr,
        psd_limit: _,
        nominal_gain,
        path_loss_exponent,
        reference_loss,
        range,
        interference_range,
        min_snr,
        rate,
        max_rate,
        ref table,
        unmeasured,
        self_interference,
    } = radio;
    let mut facts = vec![
        format!("bandwidth {}", number(bandwidth)),
        format!("snr {}", number(nominal_snr / nominal_gain)),
        format!("path_loss {} {}", number(reference_loss), number(path_loss_exponent)),
        format!("self_interference {}", number(self_interference)),
        format!("rate {}", rate.word()),
    ];
    let optional = [
        ("range", range, f64::INFINITY),
        ("interference_range", interference_range, f64::INFINITY),
        ("min_snr", min_snr, 0.0),
        ("max_rate", max_rate, f64::INFINITY),
    ];
    let in_use = optional.into_iter().filter(|(_, value, unused)| value != unused);
    facts.extend(in_use.map(|(name, value, _)| format!("{name} {}", number(value))));
    facts.extend(radio.has_link_budget().then(|| "link_budget".to_owned()));
    facts.extend(table.iter().flat_map(table_facts));
    facts.extend(match unmeasured {
        Unmeasured::PathLoss => None,
        Unmeasured::Silent => Some("unmeasured silent".to_owned()),
        Unmeasured::Interference(gain) => Some(format!("unmeasured {}", number(gain))),
        Unmeasured::BelowFloor(gain) => Some(format!("survey_floor {}", number(gain))),
    });
    facts
}

fn table_facts(table: &RateTable) -> Vec<String> {
    let RateTable { rates, capture, power_levels, channel_count, margin } = table;
    let mut facts =
        vec![format!("channels {channel_count}"), format!("margin {}", number(*margin))];
    facts.extend(
        rates.iter().map(|row| format!("table {} {}", number(row.rate), number(row.threshold))),
    );
    facts.extend(capture.map(|ratio| format!("capture {}", number(ratio))));
    facts.extend(power_levels.iter().map(|&level| format!("power_level {}", number(level))));
    facts
}

fn slots_fact(slots: &Slots) -> String {
    match slots {
        Slots::Unlimited => "unlimited".to_owned(),
        Slots::AtMost(count) => count.to_string(),
        Slots::Fixed(lengths) => {
            let mut lengths: Vec<_> = lengths.iter().map(|&length| number(length)).collect();
            lengths.sort_unstable();
            lengths.join(" ")
        }
    }
}

fn node_fact(Node { name, position, radio }: &Node) -> String {
    let position = position.map(|position| position.map(number).join(" "));
    let mut fact = format!("node {} {}", quoted(name), position.unwrap_or_default());
    if *radio != NodeRadio::default() {
        let &NodeRadio { power, transceivers, duty_cycle, relays } = radio;
        fact += &format!(" radio {} {transceivers} {} {relays}", number(power), number(duty_cycle));
    }
    fact
}

/// With its length, so that no name can pass for a part of the line.
fn quoted(name: &str) -> String {
    format!("{}:{name}", name.len())
}

/// Eleven digits, since platforms differ in the last bits of a level that came from decibels.
fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    format!("{:.10e}", value + 0.0)
}

#[cfg(test)]
mod tests {
    use crate::Scenario;

    const SITE: &str = "node a at (0, 0)\nnode b at (3, 4)\nsession s: a -> b\n";

    fn fingerprint(text: &str) -> String {
        Scenario::parse(text).unwrap().fingerprint()
    }

    /// The value is that of `sha256sum` over the lines that the module describes.
    #[test]
    fn it_is_the_same_in_every_release() {
        assert_eq!(fingerprint(SITE), "fffe774df4a85432b1f5b8aee52b9545");
    }

    #[test]
    fn spelling_order_and_written_defaults_leave_it_alone() {
        let same = "session s: a -> b { weight = 1 }\nlet y = 400 cm # of b\nnode b at (3, y)\n\
                    node a at (-0, 0, 0)\nslots unlimited\nmaximize alpha_fair(1)\n\
                    radio { rate = linear, range = unlimited, nominal_snr = 0.01 }";
        assert_eq!(fingerprint(same), fingerprint(SITE));
    }

    #[test]
    fn each_fact_changes_it() {
        let radios = [
            "bandwidth = 7 GHz",
            "nominal_snr = -21 dB",
            "nominal_gain = 0.5",
            "path_loss_exponent = 3",
            "reference_loss = 1 dB",
            "range = 9",
            "range = 9, interference_range = 9",
            "min_snr = -90 dB",
            "rate = shannon",
            "max_rate = 1 Gb/s",
            "unmeasured = silent",
            "unmeasured = -90 dB",
            "survey_floor = -90 dB",
            "self_interference = 20 dB",
        ];
        let statements = [
            "",
            "slots 2",
            "slots [0.5, 0.5]",
            "slots [0.4, 0.6]",
            "maximize sum_rate",
            "node c",
            "node c at (9, 9)",
            "gain a -> b = -20 dB",
            "gain b -> a = -20 dB",
            "gain b -> a = -20 dB { delivery = 0.5 }",
            "gain b -> a = -20 dB { interference = 0.5 }",
            "block b -> a",
            "session t: b -> a",
            "session t: b -> a { weight = 2 }",
            "session t: b -> a { min_rate = 2 Mb/s }",
            "session t: b -> a { route = min_hop }",
        ];
        let radios = radios.map(|settings| format!("radio {{ {settings} }}"));
        let mut seen = std::collections::HashSet::new();
        for line in radios.iter().map(String::as_str).chain(statements) {
            assert!(seen.insert(fingerprint(&format!("{SITE}{line}"))), "{line}");
        }
    }
}
