export const SAMPLE_POST = `High water is at noon, with a tide of [tide height=4] at the <em>north</em> quay.

[notice title='Mind the gap']The ferry leaves on time.[/notice]

Skippers, [shout]please moor early[/shout]. Caf&eacute; open all day.
`;
