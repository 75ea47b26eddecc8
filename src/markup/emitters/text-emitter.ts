import { quote, XPathError } from '../../errors.js';
import { fromBase64, fromHex, isBinary } from '../../model/binary.js';
import { joinBytes } from '../../output/destinations.js';
import { createEncodingCheck, type Escaper } from '../../output/escaping.js';
import type { Output } from '../../output/output.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import type { MarkupHandler } from '../events.js';

/** Writes the text and nothing else (Serialization, 8). */
export class TextEmitter implements MarkupHandler {
	private readonly check: Escaper;
	/** Adjacent octets go out together, since one character may span two instructions. */
	private octets: Uint8Array[] = [];

	constructor(
		private readonly options: OutputOptions,
		private readonly output: Output,
	) {
		this.check = createEncodingCheck(options.charset, 'the text method');
	}

	startDocument(): void {}

	doctype(): void {}

	startElement(): void {}

	endElement(): void {}

	text(text: string): void {
		this.writeOctets();
		this.output.writeEscaped(text, this.check);
	}

	cdata(text: string): void {
		this.text(text);
	}

	rawText(text: string): void {
		this.text(text);
	}

	layout(): void {}

	comment(): void {}

	processingInstruction(target: string, data: string): void {
		if (!this.options.recognizeBinary || (target !== 'hex' && target !== 'b64')) return;
		const digits = data.replace(/[ \t\n\r]/g, '');
		if (!isBinary(digits, target))
			throw new XPathError('FORG0001', `${quote(data)} is not valid ${target} data.`);
		this.octets.push(target === 'hex' ? fromHex(digits) : fromBase64(digits));
	}

	endDocument(): void {
		this.writeOctets();
	}

	private writeOctets(): void {
		if (this.octets.length === 0) return;
		this.output.writeOctets(joinBytes(this.octets));
		this.octets = [];
	}
}
