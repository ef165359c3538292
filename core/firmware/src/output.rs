//! Text without `core::fmt`, which would take 3 KB of flash.

pub struct Output<'o>(pub &'o mut dyn FnMut(&[u8]));

impl Output<'_> {
    pub fn text(&mut self, text: &str) -> &mut Self {
        (self.0)(text.as_bytes());
        self
    }

    pub fn number(&mut self, number: u64) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        (self.0)(&[b'0' + (number % 10) as u8]);
        self
    }

    #[inline(never)]
    pub fn plan(&mut self, title: &str, cost: u64, routes: impl Iterator<Item: Iterator<Item = u32>>) {
        self.text(title).text(": cost ").number(cost).text("\n");
        for route in routes {
            route.fold(&mut *self, |out, customer| out.text(" ").number(customer.into())).text("\n");
        }
    }
}
