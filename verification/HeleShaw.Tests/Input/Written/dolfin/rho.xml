<?xml version="1.0"?>
<dolfin xmlns:dolfin="http://fenicsproject.org">
  <function_data size="15">
    <dof index="0" value="1" cell_index="9" cell_dof_index="1" />
    <dof index="1" value="0.5" cell_index="1" cell_dof_index="1" />
    <dof index="2" value="1.25" cell_index="8" cell_dof_index="2" />
    <dof index="3" value="0" cell_index="0" cell_dof_index="0" />
    <dof index="4" value="0.75" cell_index="0" cell_dof_index="2" />
    <dof index="5" value="1.5" cell_index="10" cell_dof_index="2" />
    <dof index="6" value="0.25" cell_index="0" cell_dof_index="1" />
    <dof index="7" value="1" cell_index="2" cell_dof_index="2" />
    <dof index="8" value="1.75" cell_index="12" cell_dof_index="2" />
    <dof index="9" value="0.5" cell_index="2" cell_dof_index="1" />
    <dof index="10" value="1.25" cell_index="4" cell_dof_index="2" />
    <dof index="11" value="2" cell_index="14" cell_dof_index="2" />
    <dof index="12" value="0.75" cell_index="4" cell_dof_index="1" />
    <dof index="13" value="1.5" cell_index="6" cell_dof_index="2" />
    <dof index="14" value="1" cell_index="6" cell_dof_index="1" />
  </function_data>
</dolfin>
