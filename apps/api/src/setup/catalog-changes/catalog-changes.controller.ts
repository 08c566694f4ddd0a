import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { CatalogChangesService } from './catalog-changes.service';

@Controller()
export class CatalogChangesController {
  constructor(private readonly catalogs: CatalogChangesService) {}

  @Route('previewCatalogs', 'organiser')
  previewCatalogs(@Input() input: In<'previewCatalogs'>): Out<'previewCatalogs'> {
    return this.catalogs.preview(input);
  }

  @Route('setCatalogs', 'organiser')
  setCatalogs(@Input() input: In<'setCatalogs'>): Out<'setCatalogs'> {
    return this.catalogs.set(input);
  }

  @Route('listCatalogChanges', 'member')
  listCatalogChanges(@Input() input: In<'listCatalogChanges'>): Out<'listCatalogChanges'> {
    return this.catalogs.list(input);
  }
}
