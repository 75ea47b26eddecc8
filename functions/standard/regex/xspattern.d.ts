// The package has these types, but its "exports" do not lead to them.
declare module 'xspattern' {
	export function compile(
		pattern: string,
		options: { language: 'xpath' },
	): (text: string) => boolean;
}
