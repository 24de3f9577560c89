//! The links whose capacity is worth most.
//!
//! A price alone misleads: a weak link is dear for each Mb/s though nothing depends on it. Price
//! times load is what the same relative gain in capacity is worth on each link.

use std::collections::BTreeMap;

use crate::model::RateModel;
use crate::render::picture::canvas::WIDTH;
use crate::render::picture::geometry::text_width;
use crate::render::picture::map::{Arrow, Map, Marks, badges, draw_nodes};
use crate::render::picture::palette::colour;
use crate::render::picture::scene::Scene;
use crate::render::picture::svg::Attribute::{Anchor, Bold, Fill};
use crate::render::picture::svg::Svg;
use crate::render::wording::{rate, share, shortened};

const MOST_RANKED: usize = 10;
const UNRANKED: &str = "#a8a8a8";

struct Bottleneck<'a> {
    from: &'a str,
    to: &'a str,
    load: f64,
    /// Its part of the sum of price times load over all links.
    worth: f64,
}

/// Of the links that have a worth.
pub fn count(scene: &Scene) -> usize {
    bottlenecks(scene).map_or(0, |links| links.len())
}

pub fn draw(scene: &Scene, most: usize) -> Result<String, &'static str> {
    let mut links = bottlenecks(scene)?;
    let count = links.len();
    links.truncate(most);
    let ranked = &links[..links.len().min(MOST_RANKED)];
    let map = scene.map([WIDTH, 600.0]);
    let mut canvas = scene.canvas("Bottlenecks");
    canvas.strip(map.size[1] + 8.0, |svg| draw_map(svg, scene, &map, &links));
    map.scale_bar(&mut canvas);

    let name = |link: &Bottleneck| [link.from, link.to].map(|end| shortened(end, 24)).join(" → ");
    let left = 40.0 + ranked.iter().map(|link| text_width(&name(link), 12.0)).fold(0.0, f64::max);
    canvas.grid(ranked.len(), [WIDTH, 18.0], |svg, rank| {
        let link = &ranked[rank];
        let length = (WIDTH - left - 210.0).max(0.0) * link.worth / ranked[0].worth;
        svg.text([16.0, 13.0], &[Anchor("end"), Bold], &(rank + 1).to_string());
        svg.text([26.0, 13.0], &[], &name(link));
        svg.rectangle([left, 3.0], [length, 12.0], &[Fill(colour(1))]);
        let figures = format!("{}, carrying {}", share(link.worth), rate(link.load));
        svg.text([left + length + 6.0, 13.0], &[], &figures);
    });
    let note = "Widths and bars are each link's share of price × load: where 1% more capacity \
                is worth most. The prices are those of the bound for any number of slots.";
    canvas.note(&scene.map_note(note));
    if most < count {
        canvas.note(&format!("These are the first {most} of {count} links."));
    }
    Ok(canvas.finish())
}

/// The most valuable first.
fn bottlenecks<'a>(scene: &Scene<'a>) -> Result<Vec<Bottleneck<'a>>, &'static str> {
    let certificate = scene.solution.certificate.as_ref().ok_or("the result has no link prices")?;
    let mut loads_and_prices: BTreeMap<(&str, &str), (f64, f64)> = BTreeMap::new();
    for flow in scene.solution.sessions.iter().flat_map(|session| &session.flows) {
        loads_and_prices.entry((&flow.from, &flow.to)).or_default().0 += flow.rate;
    }
    for entry in certificate.link_prices.iter().flatten() {
        if let Some((_, price)) = loads_and_prices.get_mut(&(&entry.from, &entry.to)) {
            *price += entry.price;
        }
    }
    // Under `max_rate`, a link's traffic also pays at both of its ends.
    if scene.solution.problem.rate != RateModel::Table {
        let mut of_nodes: BTreeMap<&str, f64> = BTreeMap::new();
        for entry in certificate.node_prices.iter().flatten() {
            *of_nodes.entry(&entry.node).or_default() += entry.price;
        }
        for ((from, to), (_, price)) in &mut loads_and_prices {
            *price += [from, to].into_iter().filter_map(|end| of_nodes.get(end)).sum::<f64>();
        }
    }
    let mut links: Vec<_> = loads_and_prices
        .into_iter()
        .map(|((from, to), (load, price))| Bottleneck { from, to, load, worth: load * price })
        .filter(|link| link.worth > 0.0 && link.worth.is_finite())
        .collect();
    let total: f64 = links.iter().map(|link| link.worth).sum();
    links.iter_mut().for_each(|link| link.worth /= total);
    links.sort_by(|a, b| b.worth.total_cmp(&a.worth));
    if links.is_empty() { Err("no link that carries traffic has a price") } else { Ok(links) }
}

fn draw_map(svg: &mut Svg, scene: &Scene, map: &Map, links: &[Bottleneck]) {
    map.frame(svg);
    let ends: Vec<_> = links.iter().map(|link| scene.link(link.from, link.to)).collect();
    for (rank, link) in links.iter().enumerate().rev() {
        let width = map.width(link.worth / links[0].worth);
        let colour = if rank < MOST_RANKED { colour(1) } else { UNRANKED };
        let arrow =
            Arrow { link: ends[rank], width, offset: width / 2.0 + 0.4, colour, dashes: None };
        map.arrow(svg, &arrow, &format!("{} → {}: {}", link.from, link.to, share(link.worth)));
    }
    let ranked = &ends[..ends.len().min(MOST_RANKED)];
    let centres = badges::place(map, ranked);
    badges::draw(svg, map, ranked, &centres, colour(1));
    let marks = Marks { filled: ranked.as_flattened(), badges: &centres, ..Marks::default() };
    draw_nodes(svg, map, marks, &ends);
}
