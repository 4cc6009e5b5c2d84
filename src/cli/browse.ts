import type { Request } from './request.js'
export async function browse(_request: Request, _places: () => unknown): Promise<number> {
  return 2
}
