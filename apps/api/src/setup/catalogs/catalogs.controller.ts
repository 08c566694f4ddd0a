import { Controller } from '@nestjs/common';
import { catalogJsonSchema } from '#catalog';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { CatalogsService } from './catalogs.service';

@Controller()
export class CatalogsController {
  constructor(private readonly catalogs: CatalogsService) {}

  @Route('listBuiltInCatalogs', 'anyone')
  listBuiltInCatalogs(): Awaited<Out<'listBuiltInCatalogs'>> {
    return this.catalogs.builtIn();
  }

  @Route('getCatalogSchema', 'anyone')
  getCatalogSchema(): Awaited<Out<'getCatalogSchema'>> {
    return { ...catalogJsonSchema() };
  }

  @Route('getCatalog', 'member')
  getCatalog(@Input() input: In<'getCatalog'>): Out<'getCatalog'> {
    return this.catalogs.get(input);
  }

  @Route('downloadCatalog', 'member')
  downloadCatalog(@Input() input: In<'downloadCatalog'>): Out<'downloadCatalog'> {
    return this.catalogs.download(input);
  }

  @Route('uploadCatalog', 'organiser')
  uploadCatalog(@Input() input: In<'uploadCatalog'>): Out<'uploadCatalog'> {
    return this.catalogs.upload(input);
  }

  @Route('reviseCatalog', 'organiser')
  reviseCatalog(@Input() input: In<'reviseCatalog'>): Out<'reviseCatalog'> {
    return this.catalogs.revise(input);
  }
}
