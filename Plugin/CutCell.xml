<ServerManagerConfiguration><ProxyGroup name="filters"><SourceProxy name="KerfCutCellMesher" class="vtkCutCellMesher" label="Cut Cell Mesher"/></ProxyGroup></ServerManagerConfiguration>
