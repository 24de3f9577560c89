//! A frame as a header for C99 and C++, with a table for each node.
//!
//! Names appear only inside literals, never in an identifier or a comment.

use std::collections::HashMap;
use std::io::{self, Write};

use crate::result::frame::FrameResult;

/// In bytes. C99 promises no longer string literal, and `-pedantic` warns of one.
const LONGEST_LITERAL: usize = 4095;

const OPENING: &str = "\
/* A repeating TDMA frame, written by uwbc. Slots and channels count from 1, and nodes and
 * sessions from 0. Names are in UTF-8. */
#ifndef UWBC_FRAME_H
#define UWBC_FRAME_H

#include <stddef.h>
#include <stdint.h>
";

const TYPES: &str = "
/* One transmission, as one of its two ends sees it. */
typedef struct {
    uint32_t slot;
    uint8_t sends; /* 1 to send, 0 to receive */
    uint8_t channel;
    uint16_t peer;
    double rate_mbps;
    double power_db; /* the sender's, relative to its greatest */
    uint32_t packet_count;
    const uint16_t *packets; /* the session of each */
} uwbc_action;

typedef struct {
    const char *name;
    uint32_t action_count;
    const uwbc_action *actions; /* in time order */
} uwbc_node;

typedef struct {
    const char *name;
    uint32_t latency; /* in slots */
} uwbc_session;
";

/// The functions also keep a compiler from calling the tables unused.
const CLOSING: &str = "
static inline const uwbc_node *uwbc_node_at(size_t index) {
    return index < UWBC_NODE_COUNT ? &uwbc_nodes[index] : NULL;
}

static inline const uwbc_session *uwbc_session_at(size_t index) {
    return index < UWBC_SESSION_COUNT ? &uwbc_sessions[index] : NULL;
}

#endif
";

/// The result has to have a frame, and all of its lists.
pub fn write_c_header(result: &FrameResult, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{OPENING}")?;
    writeln!(out, "#define UWBC_FRAME_SLOTS {}", result.slots.len())?;
    writeln!(out, "#define UWBC_NODE_COUNT {}", result.nodes.len())?;
    writeln!(out, "#define UWBC_SESSION_COUNT {}", result.sessions.len())?;
    if let Some(timing) = &result.timing {
        writeln!(out, "#define UWBC_SLOT_NS {}", (timing.slot_seconds * 1e9).round())?;
        writeln!(out, "#define UWBC_PAYLOAD_BYTES {}", timing.payload_bytes)?;
    }
    writeln!(out, "{TYPES}")?;

    let mut sessions = Vec::new();
    for (index, session) in result.sessions.iter().enumerate() {
        writeln!(
            out,
            "static const char uwbc_session_{index}_name[] = {};",
            literal(&session.name)
        )?;
        sessions.push(format!("{{uwbc_session_{index}_name, {}}}", session.latency));
    }
    write_array(out, "uwbc_session uwbc_sessions", &sessions)?;

    let (packets, actions) = tables(result);
    writeln!(out)?;
    write_array(out, "uint16_t uwbc_packets", &packets)?;
    let mut nodes = Vec::new();
    for (index, (node, actions)) in result.nodes.iter().zip(actions).enumerate() {
        writeln!(out, "\nstatic const char uwbc_node_{index}_name[] = {};", literal(&node.name))?;
        // C has no empty arrays.
        let table =
            if actions.is_empty() { "NULL".into() } else { format!("uwbc_node_{index}_actions") };
        if !actions.is_empty() {
            write_array(out, &format!("uwbc_action {table}"), &actions)?;
        }
        nodes.push(format!("{{uwbc_node_{index}_name, {}, {table}}}", actions.len()));
    }
    writeln!(out)?;
    write_array(out, "uwbc_node uwbc_nodes", &nodes)?;
    out.write_all(CLOSING.as_bytes())
}

/// The lines of `uwbc_packets`, and those of each node's actions.
fn tables(result: &FrameResult) -> (Vec<String>, Vec<Vec<String>>) {
    let nodes: HashMap<_, _> = result.nodes.iter().map(|node| &node.name).zip(0..).collect();
    let sessions: HashMap<_, usize> =
        result.sessions.iter().map(|own| &own.name).zip(0..).collect();
    let (mut packets, mut actions) = (Vec::new(), vec![Vec::new(); result.nodes.len()]);
    let mut first = 0;
    for (slot, planned) in (1..).zip(&result.slots) {
        for sent in &planned.transmissions {
            let (from, to): (usize, usize) = (nodes[&sent.from], nodes[&sent.to]);
            let (channel, rate, count) = (sent.channel, sent.rate, sent.packets.len());
            // Adding zero turns -0 into 0.
            let power = (1e7 * sent.power.log10()).round() / 1e6 + 0.0;
            for (node, sends, peer) in [(from, 1, to), (to, 0, from)] {
                actions[node].push(format!(
                    "{{{slot}, {sends}, {channel}, {peer}, {rate:?}, {power:?}, {count}, uwbc_packets + {first}}}"
                ));
            }
            let own: Vec<_> = sent.packets.iter().map(|name| sessions[name].to_string()).collect();
            packets.extend(own.chunks(16).map(|line| line.join(", ")));
            first += count;
        }
    }
    (packets, actions)
}

fn write_array(out: &mut dyn Write, declarator: &str, lines: &[String]) -> io::Result<()> {
    writeln!(out, "static const {declarator}[] = {{")?;
    lines.iter().try_for_each(|line| writeln!(out, "    {line},"))?;
    writeln!(out, "}};")
}

/// An octal escape ends after three digits, whatever follows. `?` could start a trigraph.
fn literal(name: &str) -> String {
    if name.len() > LONGEST_LITERAL {
        let characters: String = name.bytes().map(|byte| format!("'\\{byte:03o}', ")).collect();
        return format!("{{{characters}0}}");
    }
    let spelt = |byte: u8| match byte.is_ascii_alphanumeric() || b" _-+.,:=()[]".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", name.bytes().map(spelt).collect::<String>())
}
