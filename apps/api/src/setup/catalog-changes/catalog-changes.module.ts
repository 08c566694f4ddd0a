import { Module } from '@nestjs/common';
import { CatalogChangesController } from './catalog-changes.controller';
import { CatalogChangesService } from './catalog-changes.service';

@Module({ controllers: [CatalogChangesController], providers: [CatalogChangesService] })
export class CatalogChangesModule {}
