import { quote, XPathError } from '../../errors.js';
import type { DoctypeDeclaration } from '../../model/source-form.js';
import type { OutputOptions } from '../../parameters/resolve.js';
import { createMarkupCheck } from './xml-escaping.js';

function cannotWrite(part: string): XPathError {
	return new XPathError('SERE0003', `${quote(part)} cannot stand in a document type declaration.`);
}

function literal(id: string, isHtml: boolean): string {
	// An HTML parser ends the declaration at any ">".
	if ((id.includes('"') && id.includes("'")) || (isHtml && id.includes('>'))) throw cannotWrite(id);
	return id.includes('"') ? `'${id}'` : `"${id}"`;
}

function externalId(publicId: string, systemId: string, isHtml: boolean): string {
	const system = systemId === '' ? '' : ` ${literal(systemId, isHtml)}`;
	// Only HTML allows a public identifier alone.
	if (publicId !== '' && (isHtml || system !== '')) {
		return ` PUBLIC ${literal(publicId, isHtml)}${system}`;
	}
	return system && ` SYSTEM${system}`;
}

/** The declaration `own`, but for the parts that the parameters give. */
export function spellDoctype(own: DoctypeDeclaration, options: OutputOptions): string {
	const { method, doctypePublic, doctypeSystem, internalSubset } = options;
	const isHtml = method === 'html';
	const check = createMarkupCheck(options, 'the document type declaration');
	const isChanged = isHtml || doctypePublic + doctypeSystem + internalSubset !== '';
	if (own.source !== undefined && !isChanged) return check(own.source);

	if (/[\s>]/.test(own.name)) throw cannotWrite(own.name);
	const publicId = doctypePublic || (doctypeSystem === '' ? own.publicId : '');
	const ids = externalId(publicId, doctypeSystem || own.systemId, isHtml);
	const subset = isHtml ? '' : internalSubset || own.internalSubset;
	return check(`<!DOCTYPE ${own.name}${ids}${subset && ` [${subset}]`}>`);
}
