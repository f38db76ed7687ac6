import type { TOC } from '@ember/component/template-only';
import type { TileSource } from 'ember-vector-data-view/core';
import <%= classifiedModuleName %>Dashboard from '<%= dasherizedPackageName %>/components/<%= dasherizedModuleName %>-dashboard';
import type <%= classifiedModuleName %>Controller from '<%= dasherizedPackageName %>/controllers/<%= dasherizedModuleName %>';

interface Signature {
  Args: { model: TileSource; controller: <%= classifiedModuleName %>Controller };
}

const <%= classifiedModuleName %>Page: TOC<Signature> = <template>
  <<%= classifiedModuleName %>Dashboard
    @source={{@model}}
    @state={{@controller.state}}
    @onStateChange={{@controller.setState}}
  />
</template>;

export default <%= classifiedModuleName %>Page;
